#include "harness/compare/compare.hpp"

#include <filesystem>
#include <list>

#include "algorithms/core/hash.hpp"
#include "algorithms/core/mesh_statistics.hpp"
#include "datasets/heights.hpp"
#include "datasets/io/input.hpp"
#include "datasets/synthetic/generators.hpp"
#include "harness/compare/cross_validation.hpp"
#include "harness/compare/samples.hpp"
#include "harness/results/case_file.hpp"
#include "harness/results/provenance.hpp"
#include "harness/statistics/statistics.hpp"
#include "oracles/agreement.hpp"
#include "platform/notes.hpp"
#include "platform/progress.hpp"
#include "terrain/reporting/dataset_info.hpp"

namespace tinbench {
namespace {

using reports::Cell;
using reports::Status;

struct Entrant {
  Worker worker;
  Cell cell;
  Mesh mesh;  ///< Kept until it has been compared with the peers'.
  double spent = 0;
};

std::string describe(const Agreement& agreement) {
  if (agreement.differences > 0) return fmt::format("{} edges differ", agreement.differences);
  return agreement.ties > 0 ? "differs only in ties" : "identical";
}

/// A cell that fails after its first run loses its times.
void fail_late(Cell& cell, Status status, const std::string& cause) {
  cell.status = status;
  cell.detail = "right at first, but " + cause;
  cell.seconds = cell.cpu_seconds = cell.setup_seconds = cell.query_seconds = {};
  cell.draws.clear();
}

void scatter_queries(std::size_t count, Problem& problem) {
  const Box box = bounding_box(problem.points());
  std::vector<Point> queries;
  for (std::size_t i = 0; i < count && !problem.points().empty(); ++i)
    queries.push_back(box.low + Point{box.width() * unit_interval(hash(~(2 * i))),
                                      box.height() * unit_interval(hash(~(2 * i + 1)))});
  std::erase_if(queries, [](Point p) { return !is_valid_point(p); });
  problem.array("queries").value().assign(queries);
}

class Comparison {
 public:
  Comparison(const Experiment& experiment, reports::Results& results)
      : experiment_(experiment),
        family_(*experiment.modules.front().family),
        results_(results),
        options_(experiment.load),
        modules_(experiment.modules),
        input_terms_(agree_contracts(modules_, experiment.contract, experiment.limits)) {
    options_.read.prefer_ground = options_.read.prefer_ground || family_.is(Family::uses_heights);
    options_.read.want_times = family_.is(Family::uses_times);
    options_.read = family_.reading(options_.read);
  }

  void run() {
    for (const std::string& source : experiment_.data) check_exists(source);
    for (const std::string& source : experiment_.data) {
      first_of_series_ = results_.cells.size();
      run_source(source);
      if (experiment_.after_source) experiment_.after_source();
    }
  }

 private:
  void run_source(const std::string& source) {
    if (const std::optional<Posed> saved = load_case(family_, source, input_terms_)) {
      results_.datasets.push_back(saved->info);
      run_prepared({*saved, saved->problem}, {});
      return;
    }
    for (const DataSample& sample : samples_of(source, experiment_, options_.read))
      run_sample(sample);
  }

  void keep(Cell cell) const {
    cell.run = experiment_.run;
    results_.cells.push_back(std::move(cell));
  }

  void check_exists(const std::string& source) const {
    if (source == "-" || source.find('#') != std::string::npos || std::filesystem::exists(source))
      return;
    if (!parse_generator(source, experiment_.sizes.empty() ? std::nullopt : std::optional(0)))
      read_dataset(source);
  }

  /// Why a module is not run at this size, going by the smaller ones; empty if it is run.
  [[nodiscard]] std::string reason_to_skip(const Cell& next) const {
    std::vector<double> sizes;
    std::vector<double> times;
    for (const Cell& cell : std::span(results_.cells).subspan(first_of_series_)) {
      if (cell.label() != next.label()) continue;
      if (cell.status == Status::timeout)
        return fmt::format("it passed the time limit at {} points", cell.points);
      if (cell.seconds.empty()) continue;
      sizes.push_back(static_cast<double>(cell.points));
      times.push_back(median(cell.seconds));
    }
    if (sizes.empty()) return "";
    const std::size_t recent = std::min<std::size_t>(sizes.size(), 2);
    const double exponent = std::max(
        1.0, fitted_exponent(std::span(sizes).last(recent), std::span(times).last(recent)));
    const double expected =
        times.back() * std::pow(static_cast<double>(next.points) / sizes.back(), exponent);
    if (!(expected > experiment_.limits.seconds)) return "";
    return fmt::format("it would take about {:.3g} s, past the time limit of {:g} s", expected,
                       experiment_.limits.seconds);
  }

  void show(double fraction, const Cell& cell) const {
    const auto total = static_cast<double>(experiment_.data.size() *
                                           std::max<std::size_t>(experiment_.sizes.size(), 1));
    progress_.show((datasets_done_ + fraction) / total, cell.dataset + "  " + cell.label());
  }

  /// A draw as the modules get it. A spatial module takes it with its repeated positions.
  struct Prepared : Posed {
    Problem unmerged;

    [[nodiscard]] const Problem& as_taken_by(const Selection& s) const {
      return s.module.is(Module::spatial) ? unmerged : problem;
    }
  };

  [[nodiscard]] Prepared prepare_draw(Dataset raw, bool with_pictures = false) const {
    const auto is_spatial = [](const Selection& s) { return s.module.is(Module::spatial); };
    Problem unmerged = std::ranges::any_of(modules_, is_spatial) ? family_.pose(raw) : Problem();
    Prepared draw{load_for(family_, std::move(raw), options_, input_terms_, experiment_.regridding,
                           with_pictures),
                  std::move(unmerged)};
    if (experiment_.scattered_queries > 0)
      scatter_queries(experiment_.scattered_queries, draw.problem);
    return draw;
  }

  void run_sample(const DataSample& sample) {
    Dataset raw = sample.make(0);
    if (!experiment_.only.empty() && !experiment_.only.contains(raw.name)) return;
    if (experiment_.check_points > 0) require_heights(raw);
    const bool is_new =
        std::ranges::count(results_.datasets, raw.name, &reports::DatasetInfo::name) == 0;
    const Prepared first =
        prepare_draw(std::move(raw), is_new && first_of_series_ == results_.cells.size());
    const Problem& data = first.problem;
    if (is_new) results_.datasets.push_back(first.info);
    if (!sample.series.empty())
      std::ranges::find(results_.datasets, data.name, &reports::DatasetInfo::name)->series =
          sample.series;
    run_prepared(first, sample);
  }

  void run_prepared(const Prepared& first, const DataSample& sample) {
    const Problem& data = first.problem;
    if (experiment_.check_points > 0) {
      show(0, {.algorithm = "cross-validation", .dataset = data.name});
      Experiment agreed = experiment_;
      agreed.modules = modules_;
      for (const Cell& cell : cross_validate(data, agreed)) keep(cell);
      ++datasets_done_;
      return;
    }

    std::list<Entrant> entrants;
    const auto keep_finished = [&] {
      for (const Entrant& entrant : entrants) {
        if (entrant.cell.status != Status::ok || !entrant.cell.seconds.empty()) keep(entrant.cell);
      }
    };
    try {
      for (const Selection& selection : modules_) {
        for (const int threads : thread_counts(selection)) {
          entrants.push_back({Worker(selection, threads, experiment_.limits)});
          check(entrants.back(), first.as_taken_by(selection), threads);
        }
      }
      compare_meshes(entrants, data);
      time_in_rounds(entrants);
      for (int draw = 1; sample.varies && draw < experiment_.seeds; ++draw)
        check_draw(entrants, prepare_draw(sample.make(draw)));
    } catch (...) {
      keep_finished();
      throw;
    }
    keep_finished();
    ++datasets_done_;
  }

  [[nodiscard]] std::vector<int> thread_counts(const Selection& selection) const {
    if (selection.threads > 0) return {selection.threads};
    return selection.module.is(Module::threaded) ? experiment_.threads : std::vector{1};
  }

  /// The first run, which is also the warm-up.
  void check(Entrant& entrant, const Problem& data, int threads) const {
    const Selection& selection = entrant.worker.selection();
    entrant.cell = make_cell(selection, data, threads, {});
    show(0, entrant.cell);
    Outcome outcome{Status::skipped, reason_to_skip(entrant.cell)};
    entrant.worker.load(data);
    if (outcome.detail.empty()) outcome = entrant.worker.run(Worker::Mode::check);
    entrant.cell = make_cell(selection, data, threads, outcome);
    if (experiment_.compares_meshes && outcome.answer && !selection.module.is(Module::spatial) &&
        outcome.answer->mesh() != nullptr && outcome.answer->added().empty() &&
        data.points().size() <= largest_compared &&
        std::ranges::count(outcome.violations, Rule::index, &Violation::rule) == 0) {
      entrant.mesh = std::move(*outcome.answer->mesh());
    }
    outcome.answer.reset();
    if (outcome.ok() && selection.module.is(Module::counted)) {
      // Counting is slower and runs on one thread. Only a wrong answer from it counts against the
      // cell.
      const Outcome counted = entrant.worker.run(Worker::Mode::count);
      if (counted.status == Status::wrong)
        entrant.cell = make_cell(selection, data, threads, counted);
      entrant.cell.metrics.insert(counted.metrics.begin(), counted.metrics.end());
    }
    if (entrant.cell.status != Status::ok) entrant.worker.restart();
  }

  /// Verifies a further draw, and adds its figures to those of the first.
  void check_draw(std::list<Entrant>& entrants, const Prepared& draw) const {
    for (Entrant& entrant : entrants) {
      Cell& cell = entrant.cell;
      if (cell.status != Status::ok) continue;
      if (cell.draws.empty()) add_draw(cell, cell);
      Entrant again{Worker(entrant.worker.selection(), cell.threads, experiment_.limits)};
      entrant.worker.restart();
      check(again, draw.as_taken_by(again.worker.selection()), cell.threads);
      if (again.cell.status == Status::ok) add_draw(cell, again.cell);
      if (is_fault(again.cell.status))
        fail_late(cell, again.cell.status,
                  fmt::format("on {}: {}", draw.problem.name, again.cell.detail));
    }
  }

  static void add_draw(Cell& cell, const Cell& draw) {
    cell.draws["peak_bytes"].push_back(static_cast<double>(draw.peak_bytes));
    for (const auto& [name, value] : draw.metrics) {
      if (!name.starts_with("mesh.")) cell.draws[name].push_back(value);
    }
  }

  static void compare_meshes(std::list<Entrant>& entrants, const Problem& data) {
    std::map<std::uint64_t, std::map<std::string, double>> statistics;
    std::map<std::pair<std::uint64_t, const Entrant*>, std::string> agreements;
    for (Entrant& entrant : entrants) {
      if (entrant.mesh.origin.empty()) continue;
      const std::uint64_t key = triangle_set_hash(entrant.mesh);
      if (entrant.cell.status == Status::ok) {
        if (!statistics.contains(key) && entrant.mesh.twin.empty())
          connect_twins(entrant.mesh, data.points().size());
        if (!statistics.contains(key))
          statistics[key] = mesh_statistics(entrant.mesh, data.points());
        for (const auto& [name, value] : statistics[key])
          entrant.cell.metrics["mesh." + name] = value;
      }
      for (const Entrant& peer : entrants) {
        if (&peer == &entrant || !peer.worker.selection().module.is(Module::peer) ||
            peer.mesh.origin.empty())
          continue;
        std::string& agreement = agreements[{key, &peer}];
        if (agreement.empty())
          agreement = describe(compare_triangles(entrant.mesh, peer.mesh, data.points()));
        entrant.cell.agreement[peer.cell.algorithm] = agreement;
      }
    }
    for (Entrant& entrant : entrants) entrant.mesh = {};
  }

  void time_in_rounds(std::list<Entrant>& entrants) const {
    std::vector<Entrant*> order;
    for (Entrant& entrant : entrants) order.push_back(&entrant);
    for (int round = 0; round < experiment_.rounds; ++round) {
      for (std::size_t i = order.size(); i > 1; --i)
        std::swap(order[i - 1], order[pick(hash(hash(round) + i), i)]);
      for (Entrant* entrant : order) {
        Cell& cell = entrant->cell;
        if (cell.status != Status::ok || (round >= 3 && entrant->spent > experiment_.budget))
          continue;
        show((round + 2.0) / (experiment_.rounds + 2), cell);
        const Outcome outcome = entrant->worker.run(Worker::Mode::time);
        cell.seconds.push_back(outcome.seconds);
        if (!std::isnan(outcome.cpu_seconds)) cell.cpu_seconds.push_back(outcome.cpu_seconds);
        if (outcome.parts) {
          cell.setup_seconds.push_back((*outcome.parts)[0]);
          cell.query_seconds.push_back((*outcome.parts)[1]);
        }
        entrant->spent += outcome.seconds;
        if (!outcome.ok())
          fail_late(cell, outcome.status,
                    fmt::format("in round {}: {}", round + 1, outcome.detail));
      }
    }
  }

  /// Above this, meshes are verified but not kept for statistics and comparison with the peers.
  static constexpr std::size_t largest_compared = 20'000'000;

  const Experiment& experiment_;
  const Family& family_;
  reports::Results& results_;
  LoadOptions options_;
  std::vector<Selection> modules_;
  Contract input_terms_;
  Progress progress_;
  std::size_t first_of_series_ = 0;
  double datasets_done_ = 0;
};

}  // namespace

Cell make_cell(const Selection& selection, const Problem& problem, int threads,
               const Outcome& outcome) {
  constexpr std::size_t listed = 10;
  Cell cell{selection.family->name,
            selection.spec,
            problem.name,
            problem.points().size(),
            threads,
            outcome.status,
            {},
            outcome.peak_bytes,
            !selection.module.is(Module::inexact),
            outcome.detail,
            outcome.clock};
  for (std::size_t i = 0; i < outcome.violations.size() && i < listed; ++i)
    cell.violations.push_back(describe(outcome.violations[i]));
  cell.metrics = outcome.metrics;
  cell.device = outcome.device;
  record_module(selection, cell);
  cell.contract = to_string(selection.settings.contract);
  return cell;
}

Posed load_for(const Family& family, Dataset data, LoadOptions options, Contract contract,
               const terrain::Regridding& regridding, bool with_pictures) {
  options.merge = options.merge && !family.is(Family::uses_outlines) &&
                  (data.times.empty() || !family.is(Family::uses_times));
  if (family.is(Family::uses_outlines)) data.crs = {};
  regridding.fill_grid(data, options);
  data = prepare(std::move(data), options).data;
  regridding.resample_points(data);
  if (contract.int32) data.surface.clear();  // The points are about to move off it.
  Posed posed{.info = describe_dataset(data, with_pictures)};
  Problem& problem = posed.problem = family.pose(std::move(data));
  if (family.supplement) family.supplement(problem);
  // Rounding can make new repeats, and those are merged like the first.
  contract.no_repeats = contract.no_repeats || (options.merge && problem.conform == nullptr &&
                                                (contract.float32 || contract.int32));
  conform_input(problem, contract, options.duplicates);
  std::ranges::for_each(problem.notes, add_note);
  std::ranges::copy(problem.notes, std::back_inserter(posed.info.notes));
  posed.info.points = problem.points().size();
  return posed;
}

std::optional<Posed> load_case(const Family& family, const std::string& source,
                               const Contract& contract) {
  std::optional<Problem> problem = read_whole_case(source, family);
  if (!problem) return std::nullopt;
  conform_input(*problem, contract);
  Dataset data{.name = source, .has_heights = false};
  copy_arrays(*problem, data);
  data.heights.resize(data.points.size());
  return Posed{family.completed(std::move(*problem)), describe_dataset(data, false)};
}

void run_experiment(const Experiment& experiment, reports::Results& results) {
  try {
    Comparison(experiment, results).run();
  } catch (const Interrupted&) {
    results.interrupted = true;
  }
}

}  // namespace tinbench
