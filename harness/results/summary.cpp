#include "harness/results/summary.hpp"

#include "harness/selection.hpp"
#include "harness/statistics/statistics.hpp"
#include "reports/report.hpp"

#include <functional>

namespace tinbench {
namespace {

using reports::Cell;
using reports::Results;
using reports::Status;

bool has_trait(const Cell& cell, Module::Trait trait) {
  const Family* family = family_named(cell.family);
  const Module* module = family != nullptr ? find_module(*family, cell.algorithm) : nullptr;
  return module != nullptr && module->is(trait);
}

/// The timed cells that a cell's speed may be taken against: the peers on the same data, or in a
/// run without any, the family's first module.
std::vector<const Cell*> rivals_of(const Cell& cell, std::span<const Cell> cells) {
  std::vector<const Cell*> rivals;
  for (const Cell& other : cells) {
    if (other.run == cell.run && other.family == cell.family && other.status == Status::ok &&
        !other.seconds.empty())
      rivals.push_back(&other);
  }
  // Each step narrows the choice, unless that would leave nothing.
  const auto prefer = [&](const auto& test) {
    const bool any = std::ranges::any_of(rivals, test);
    if (any) std::erase_if(rivals, std::not_fn(test));
    return any;
  };
  if (!prefer([](const Cell* c) { return has_trait(*c, Module::reference); }))
    prefer([first = rivals.front()](const Cell* c) { return c->algorithm == first->algorithm; });
  std::erase_if(rivals, [&](const Cell* c) { return c->dataset != cell.dataset; });
  prefer([&](const Cell* c) {
    return has_trait(*c, Module::planar) == has_trait(cell, Module::planar);
  });
  prefer([&](const Cell* c) { return c->threads <= cell.threads; });
  return rivals;
}

template <class Samples>
reports::Timing timing_of(const Cell& cell, std::vector<const Cell*> rivals,
                          const Samples& member) {
  const auto samples = [&](const Cell* c) { return std::invoke(member, *c); };
  reports::Timing timing{median_interval(samples(&cell))};
  std::erase_if(rivals, [&](const Cell* c) { return samples(c).empty(); });
  if (rivals.empty()) return timing;
  const Cell* best =
      std::ranges::min(rivals, {}, [&](const Cell* c) { return median(samples(c)); });
  return {timing.median, paired_ratio(samples(best), samples(&cell)), best->label(),
          best->threads == cell.threads ? 0 : best->threads};
}

void fit_exponents(Results& results) {
  std::map<std::tuple<std::string, std::string, int>, std::vector<const Cell*>> curves;
  for (const Cell& cell : results.cells) {
    const auto data =
        std::ranges::find(results.datasets, cell.dataset, &reports::DatasetInfo::name);
    if (data != results.datasets.end() && !data->series.empty() && cell.points > 0 &&
        cell.median.value > 0)
      curves[{data->series, cell.label(), cell.run}].push_back(&cell);
  }
  results.fits.clear();
  for (const auto& [key, cells] : curves) {
    std::vector<double> sizes;
    std::vector<double> medians;
    std::vector<std::vector<double>> rounds;
    for (const Cell* cell : cells) {
      sizes.push_back(static_cast<double>(cell->points));
      medians.push_back(cell->median.value);
      rounds.push_back(cell->seconds);
    }
    const double exponent = fitted_exponent(sizes, medians);
    const Interval by_round = median_interval(fitted_exponents(sizes, rounds));
    const auto& [series, label, run] = key;
    if (std::isfinite(exponent))
      results.fits.push_back({label, series, exponent, std::min(exponent, by_round.low),
                              std::max(exponent, by_round.high), run});
  }
}

}  // namespace

void summarise(Results& results) {
  for (Cell& cell : results.cells) {
    cell.median = cell.speed = {};
    cell.parts.clear();
    if (cell.status != Status::ok || cell.seconds.empty()) continue;
    const std::vector<const Cell*> rivals = rivals_of(cell, results.cells);
    const reports::Timing timing = timing_of(cell, rivals, &Cell::seconds);
    cell.median = timing.median;
    cell.speed = timing.speed;
    cell.reference = timing.reference;
    cell.reference_threads = timing.reference_threads;
    if (cell.query_seconds.empty()) continue;
    cell.parts = {{"setup", timing_of(cell, rivals, &Cell::setup_seconds)},
                  {"queries", timing_of(cell, rivals, &Cell::query_seconds)},
                  {"total", timing_of(cell, rivals, &Cell::total_seconds)}};
  }
  fit_exponents(results);
}

int exit_status(const Results& results, bool strict) {
  const auto any_cell = [&](const auto& test) { return std::ranges::any_of(results.cells, test); };
  const auto any_case = [&](const auto& test) {
    return std::ranges::any_of(results.twin.cases, test);
  };
  if (results.failed || results.twin.count(reports::Change::wrong) > 0 ||
      any_cell([](const Cell& c) { return is_failure(c) && c.status == Status::wrong; }))
    return status::wrong;
  if (any_case([](const reports::Pairing& p) {
        return p.verdict == reports::Change::slower || !p.exceeded.empty();
      }))
    return status::slower;
  const bool unfinished = any_cell([](const Cell& c) { return is_failure(c); }) ||
                          any_case([](const reports::Pairing& p) { return is_failure(p); });
  const bool undecided = strict && results.twin.count(reports::Change::inconclusive) +
                                           results.twin.count(reports::Change::not_measured) >
                                       0;
  return results.interrupted || unfinished || undecided ? status::not_measured : status::fine;
}

}  // namespace tinbench
