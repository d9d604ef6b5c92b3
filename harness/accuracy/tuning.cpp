#include "harness/accuracy/tuning.hpp"

#include <fmt/core.h>

#include <numeric>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/hash.hpp"
#include "harness/accuracy/accuracy.hpp"
#include "harness/families/interpolate/family.hpp"
#include "harness/results/effects.hpp"
#include "harness/statistics/block_bootstrap.hpp"
#include "harness/statistics/statistics.hpp"
#include "reports/text.hpp"

namespace tinbench::accuracy {
namespace {

class Tuner {
 public:
  explicit Tuner(const HeightMeasurements& measured)
      : measured_(measured),
        scores_(measured.scores[0]),
        bootstrap_(scores_.validation->checks.points) {}

  [[nodiscard]] Interval effect(const Variants::Contrast& contrast) const {
    std::vector<std::pair<BlockBootstrap::Errors, BlockBootstrap::Errors>> pairs;
    for (const auto& [changed, base] : contrast.pairs)
      pairs.emplace_back(errors_of(changed), errors_of(base));
    return bootstrap_.rmse_ratio(pairs);
  }

  /// The variant with the least RMSE at the points that pass the test. One with gaps comes last.
  [[nodiscard]] const reports::Cell* best(const Variants& group, const auto& test) const {
    return std::ranges::min(group.cells, {}, [&](const reports::Cell* cell) {
      std::vector<double> squares;
      for (std::size_t i = 0; const double error : errors_of(cell)) {
        if (test(i++) && !std::isnan(error)) squares.push_back(error * error);
      }
      return std::pair(
          squares.empty() || scores_.methods[index_of(cell)].standing == Scores::Standing::partial,
          std::accumulate(squares.begin(), squares.end(), 0.0) /
              std::max(1.0, static_cast<double>(squares.size())));
    });
  }

  /// At each point, the error of the variant that the other half picks.
  [[nodiscard]] Interval tuned_rmse(const Variants& group) const {
    const std::array picks{
        best(group, [&](std::size_t i) { return bootstrap_.is_in_odd_block(i); }),
        best(group, [&](std::size_t i) { return !bootstrap_.is_in_odd_block(i); })};
    std::vector<double> errors(errors_of(picks[0]).size());
    for (std::size_t i = 0; i < errors.size(); ++i)
      errors[i] = errors_of(picks[bootstrap_.is_in_odd_block(i) ? 1 : 0])[i];
    return bootstrap_.rmse(errors);
  }

  [[nodiscard]] std::size_t index_of(const reports::Cell* cell) const {
    return cell - measured_.cells.data();
  }

 private:
  [[nodiscard]] std::span<const double> errors_of(const reports::Cell* cell) const {
    return scores_.validation->errors[index_of(cell)];
  }

  const HeightMeasurements& measured_;
  const Scores& scores_;
  BlockBootstrap bootstrap_;
};

}  // namespace

void time_whole_jobs(std::span<const Selection> methods, Runner& runner,
                     HeightMeasurements& measured) {
  constexpr int rounds = 7;
  constexpr double budget = 5;
  const Terrain& terrain = measured.survey.terrain();
  family::interpolate::Input input;
  input.points = measured.survey.samples().points;
  input.heights = measured.survey.samples().heights;
  HalfedgeId hint = 0;
  for (const Point p : nodes_of(measured.geometry)) {
    if (terrain.locate(p, hint).edge != none) input.queries.push_back(p);
  }
  const Problem job = input;
  std::vector<std::size_t> order(methods.size());
  std::iota(order.begin(), order.end(), 0);
  for (reports::Cell& cell : measured.cells) cell.seconds.clear();
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t i = order.size(); i > 1; --i)
      std::swap(order[i - 1], order[pick(hash(hash(round) + i), i)]);
    for (const std::size_t m : order) {
      std::vector<double>& seconds = measured.cells[m].seconds;
      if (round >= 3 && std::accumulate(seconds.begin(), seconds.end(), 0.0) > budget) continue;
      try {
        const Runner::Timed timed = runner.run(methods[m], job);
        seconds.push_back(timed.seconds + timed.setup_seconds);
      } catch (const NotApplicable&) {
        seconds.clear();
      }
    }
  }
  for (reports::Cell& cell : measured.cells) cell.median = median_interval(cell.seconds);
  measured.timing =
      "the whole job from the points, with ours on one thread, as the median of paired rounds";
}

void add_tuning(HeightMeasurements& measured, reports::Results& results) {
  const std::vector<Variants> groups = variants_in(measured.cells);
  if (groups.empty()) return;
  const Tuner tuner(measured);
  const auto number = [](double value) { return reports::format_number(value); };
  reports::Table table{{"Method", "Winner", "RMSE where it won", "RMSE after tuning"}, {}};
  for (const Variants& group : groups) {
    const std::size_t winner = tuner.index_of(tuner.best(group, [](std::size_t) { return true; }));
    reports::Cell& cell = measured.cells[winner];
    const Interval tuned = tuner.tuned_rmse(group);
    cell.metrics["tuned.rmse"] = tuned.value;
    table.rows.push_back({cell.variant_of, swept_values(cell),
                          number(measured.scores[0].methods[winner].rmse.value),
                          reports::format_interval(tuned, number)});
    add_verdict(
        measured.title,
        fmt::format(
            "Tuning {} picks {}. On points that did not pick it, tuning gives an RMSE of {}.",
            short_name(cell), swept_values(cell), table.rows.back().back()),
        results);
  }
  results.sections.push_back(
      {measured.title + ": winners",
       {"The best of many variants looks better than it is. For the last column, half the blocks "
        "of check points pick a variant, the other half score it, and then they change places."},
       {table}});
  results.sections.push_back(effects_section(
      groups, [&](const Variants::Contrast& contrast) { return tuner.effect(contrast); },
      results.findings));
  results.sections.back().title = measured.title + ": effect of each option";
}

}  // namespace tinbench::accuracy
