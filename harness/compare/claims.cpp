#include "harness/compare/claims.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <numeric>

#include "harness/statistics/statistics.hpp"
#include "platform/stopwatch.hpp"

namespace tinbench {
namespace {

using reports::Cell;

constexpr int most_doublings = 6;

bool is_exponent(const Probe& probe) {
  return probe.measure == "exponent" || probe.measure.starts_with("exponent:");
}

std::string figure_of(const Probe& probe) {
  if (!is_exponent(probe)) return probe.measure;
  return probe.measure == "exponent" ? "seconds"
                                     : probe.measure.substr(probe.measure.find(':') + 1);
}

bool is_by_round(const Probe& probe) {
  const std::string figure = figure_of(probe);
  return figure == "seconds" || figure == "setup_seconds" || figure == "query_seconds" ||
         figure == "total_seconds";
}

std::vector<const Probe*> probes_of(const ClaimTest& test) {
  return test.over ? std::vector{&test.of, &*test.over} : std::vector{&test.of};
}

/// One value for each round or seed; none if the cell lacks the figure.
std::vector<double> values_in(const Cell& cell, const Probe& probe) {
  const std::string figure = figure_of(probe);
  std::map<std::string, std::vector<double>> all = cell.draws;
  all.insert({{"seconds", cell.seconds},
              {"setup_seconds", cell.setup_seconds},
              {"query_seconds", cell.query_seconds},
              {"total_seconds", cell.total_seconds()},
              {"peak_bytes", {static_cast<double>(cell.peak_bytes)}}});
  if (cell.metrics.contains(figure)) all.insert({figure, {cell.metric(figure)}});
  for (double& value : all[figure]) value /= probe.per_point ? static_cast<double>(cell.points) : 1;
  return all[figure];
}

/// The positions of the cells that a probe reads: one, or for an exponent one for each size.
std::vector<std::size_t> cells_of(const Probe& probe, const reports::Results& results) {
  std::vector<std::size_t> found;
  std::set<std::string> datasets;
  for (std::size_t i = 0; i < results.cells.size() && (found.empty() || is_exponent(probe)); ++i) {
    const Cell& cell = results.cells[i];
    const auto data =
        std::ranges::find(results.datasets, cell.dataset, &reports::DatasetInfo::name);
    const std::string name =
        !is_exponent(probe) ? cell.dataset : (data != results.datasets.end() ? data->series : "");
    const bool same_data = name == probe.dataset || name.ends_with("/" + probe.dataset) ||
                           (is_exponent(probe) && probe.dataset.empty());
    if (same_data && !name.empty() && (probe.run < 0 || probe.run == cell.run) &&
        cell.label() == probe.algorithm && cell.status == reports::Status::ok &&
        !values_in(cell, probe).empty() && datasets.insert(cell.dataset).second)
      found.push_back(i);
  }
  return found;
}

/// One value for each round or seed that all the probe's cells have.
std::vector<double> observed(const Probe& probe, const reports::Results& results) {
  std::vector<std::vector<double>> by_size;
  std::vector<double> sizes;
  for (const std::size_t i : cells_of(probe, results)) {
    by_size.push_back(values_in(results.cells[i], probe));
    sizes.push_back(static_cast<double>(results.cells[i].points));
  }
  if (by_size.empty() || !is_exponent(probe))
    return by_size.empty() ? std::vector<double>() : by_size[0];
  return fitted_exponents(sizes, by_size);
}

/// Takes both figures from the first run that has both, so that their rounds or seeds are pairs.
ClaimTest within_one_run(const ClaimTest& test, const reports::Results& results) {
  std::set<int> runs;
  for (const Cell& cell : results.cells) runs.insert(cell.run);
  for (const int run : runs) {
    ClaimTest paired = test;
    paired.of.run = run;
    if (paired.over) paired.over->run = run;
    const auto is_there = [&](const Probe* probe) {
      return cells_of(*probe, results).size() >= (is_exponent(*probe) ? 2U : 1U);
    };
    if (std::ranges::all_of(probes_of(paired), is_there)) return paired;
  }
  return test;
}

std::vector<double> observed(const ClaimTest& test, const reports::Results& results) {
  std::vector<double> values = observed(test.of, results);
  if (!test.over) return values;
  const std::vector<double> divisors = observed(*test.over, results);
  values.resize(std::min(values.size(), divisors.size()));
  std::ranges::transform(values, divisors, values.begin(), std::divides<>());
  return values;
}

std::string wording_of(const ClaimTest& test) {
  std::string figure =
      test.of.measure + (test.of.per_point ? " per point" : "") + (test.over ? " ratio" : "");
  if (!std::isfinite(test.at_least) && !std::isfinite(test.at_most)) return figure;
  if (std::isfinite(test.at_least) && std::isfinite(test.at_most))
    return fmt::format("{} from {:g} to {:g}", figure, test.at_least, test.at_most);
  return std::isfinite(test.at_least) ? fmt::format("{} at least {:g}", figure, test.at_least)
                                      : fmt::format("{} at most {:g}", figure, test.at_most);
}

std::string what_is_missing(const ClaimTest& test, const reports::Results& results) {
  for (const Probe* probe : probes_of(test)) {
    if (cells_of(*probe, results).empty())
      return fmt::format("nothing: no run of '{}' on '{}' gave '{}'", probe->algorithm,
                         probe->dataset, figure_of(*probe));
  }
  return "";
}

std::string basis_of(const ClaimTest& test, const reports::Results& results, std::size_t count,
                     double alpha) {
  if (count == 0) return what_is_missing(test, results);
  std::string basis = count == 1 && !is_by_round(test.of)
                          ? "one draw"
                          : fmt::format("{} {}{}", count, is_by_round(test.of) ? "round" : "seed",
                                        count == 1 ? "" : "s");
  if (count > 1 && median_interval_rank(count, alpha) == 0) basis += ", their range";
  if (test.over && test.of.run < 0) basis += ", not paired";
  const auto threads = [&](const Probe& probe) {
    return results.cells[cells_of(probe, results)[0]].threads;
  };
  if (test.over && threads(test.of) != threads(*test.over))
    basis += fmt::format("; threads {} against {}", threads(test.of), threads(*test.over));
  return basis;
}

/// Runs an experiment again for some of its cells, with as many rounds as they have. It does
/// nothing if that would take over `seconds`.
void double_rounds(const Experiment& done, const std::set<std::size_t>& wanted, double seconds,
                   reports::Results& results) {
  Experiment again = done;
  std::set<std::string> specs;
  double cost = 0;
  again.rounds = 0;
  for (const std::size_t i : wanted) {
    const Cell& cell = results.cells[i];
    if (cell.run != done.run) continue;
    specs.insert(cell.algorithm);
    again.only.insert(cell.dataset);
    again.rounds = std::max(again.rounds, static_cast<int>(cell.seconds.size()));
    const std::vector<double> times = cell.job_seconds();
    cost += std::accumulate(times.begin(), times.end(), 0.0);
  }
  if (specs.empty() || cost > seconds || std::ranges::count(again.data, "-") > 0) return;
  std::erase_if(again.modules,
                [&](const Selection& module) { return !specs.contains(module.spec); });
  again.seeds = 1;
  again.budget = seconds;
  reports::Results more{.datasets = results.datasets};
  run_experiment(again, more);
  results.interrupted = more.interrupted;
  for (const Cell& extra : more.cells) {
    for (Cell& cell : results.cells) {
      if (cell.run != done.run || cell.label() != extra.label() || cell.dataset != extra.dataset ||
          cell.status != reports::Status::ok)
        continue;
      for (const auto samples :
           {&Cell::seconds, &Cell::cpu_seconds, &Cell::setup_seconds, &Cell::query_seconds})
        (cell.*samples)
            .insert((cell.*samples).end(), (extra.*samples).begin(), (extra.*samples).end());
      if (is_fault(extra.status)) cell = extra;
    }
  }
}

}  // namespace

int seeds_needed(const Experiment& experiment, std::span<const ClaimTest> claims) {
  constexpr int enough = 9;  // The interval then leaves out the least and the greatest.
  for (const ClaimTest& test : claims) {
    for (const Probe* probe : probes_of(test)) {
      const auto is_probed = [&](const Selection& s) {
        return probe->algorithm == s.spec || probe->algorithm.starts_with(s.spec + " (");
      };
      if (!is_by_round(*probe) && std::ranges::any_of(experiment.modules, is_probed)) return enough;
    }
  }
  return 1;
}

reports::Claim test_claim(const ClaimTest& stated, const reports::Results& results, double alpha) {
  const ClaimTest test = within_one_run(stated, results);
  reports::Claim claim = test.wording;
  const std::vector<double> values = observed(test, results);
  claim.measured = median_interval(values, alpha);
  claim.test = wording_of(test);
  claim.basis = basis_of(test, results, values.size(), alpha);
  claim.data = std::filesystem::path(test.of.dataset).filename();
  const auto [value, low, high] = claim.measured;
  claim.verdict =
      std::isnan(value) ? reports::Claim::Verdict::not_measured : reports::Claim::Verdict::unclear;
  if (low >= test.at_least && high <= test.at_most) claim.verdict = reports::Claim::Verdict::held;
  if (high < test.at_least || low > test.at_most) claim.verdict = reports::Claim::Verdict::not_held;
  if (!test.is_comparable && !std::isnan(value))
    claim.verdict = reports::Claim::Verdict::not_comparable;
  return claim;
}

void settle_claims(std::span<const ClaimTest> claims, std::span<const Experiment> finished,
                   double budget, reports::Results& results) {
  const bool may_go_on = budget > 0 && !finished.empty();
  const auto alpha_of = [&](const ClaimTest& test) {
    return may_go_on && is_by_round(test.of) ? 0.05 / (most_doublings + 1) : 0.05;
  };
  const Stopwatch clock;
  for (int look = 0; may_go_on && look < most_doublings && !results.interrupted; ++look) {
    std::set<std::size_t> wanted;
    for (const ClaimTest& stated : claims) {
      const ClaimTest test = within_one_run(stated, results);
      const std::size_t rounds = observed(test, results).size();
      const bool is_open =
          median_interval_rank(rounds, alpha_of(test)) == 0 ||
          test_claim(test, results, alpha_of(test)).verdict == reports::Claim::Verdict::unclear;
      if (!test.is_comparable || !is_by_round(test.of) || rounds == 0 || !is_open) continue;
      for (const Probe* probe : probes_of(test)) {
        for (const std::size_t i : cells_of(*probe, results)) wanted.insert(i);
      }
    }
    for (const Experiment& done : finished) {
      if (!results.interrupted) double_rounds(done, wanted, budget - clock.seconds(), results);
    }
  }
  for (const ClaimTest& test : claims)
    results.claims.push_back(test_claim(test, results, alpha_of(test)));
}

}  // namespace tinbench
