#include "harness/families/filter/family.hpp"

#include <fmt/core.h>

#include "algorithms/reduce/clean.hpp"
#include "datasets/synthetic/analytic_surfaces.hpp"
#include "harness/families/common/cases.hpp"
#include "harness/families/common/relations.hpp"
#include "harness/families/common/verdicts.hpp"
#include "harness/statistics/error_metrics.hpp"
#include "oracles/local_fits.hpp"
#include "oracles/neighbourhoods.hpp"
#include "oracles/peers.hpp"

namespace tinbench::family::filter {
namespace {

template <clean::Filter norm>
Output by_plane(const Input& input, Trial& t) {
  const std::vector<double> heights = clean::filter(input.points, input.heights, norm);
  t.clock.stop();
  return {{heights.begin(), heights.end()}};
}

using IsRight = bool (*)(oracle::Samples, double height, double slack);

void add_errors(const Input& data, const Output& answer, Verdict& verdict) {
  if (const AnalyticSurface* truth = find_surface(data.surface)) {
    const auto errors_of = [&](std::span<const double> heights) {
      std::vector<double> errors;
      for (VertexId v = 0; v < heights.size(); ++v)
        errors.push_back(heights[v] - truth->height(data.points[v]));
      return accuracy::error_metrics(errors);
    };
    verdict.metrics = errors_of(answer.values);
    verdict.metrics["error.rmse_before"] = errors_of(data.heights)["error.rmse"];
  }
}

Verdict judge_filtered(const Input& data, const Output& answer, IsRight is_right) {
  if (answer.values.size() != data.points.size())
    return {{{Rule::index, {}, "there is not one height for each point"}}};
  if (data.points.empty()) return {};
  Clock untimed;
  const oracle::Adjacency edges(oracle::cgal_delaunay(data.points, untimed), data.points.size());
  const auto [low, high] = std::ranges::minmax(data.heights);
  const double slack = 1e-9 * (high - low) + 1e-14 * std::max(std::abs(low), std::abs(high));
  Verdict verdict;
  std::vector<Point3> samples;
  for (VertexId v = 0; v < data.points.size(); ++v) {
    samples.clear();
    for (const VertexId w : edges.of(v))
      samples.push_back({data.points[w].x - data.points[v].x, data.points[w].y - data.points[v].y,
                         data.heights[w]});
    samples.push_back({0, 0, data.heights[v]});
    if (is_right(samples, answer.values[v], slack)) continue;
    add_violation(
        verdict.violations, Rule::criterion, {v},
        fmt::format("point {} gets {}, which is off its neighbours' plane", v, answer.values[v]));
  }
  add_errors(data, answer, verdict);
  return verdict;
}

Verdict judge_outside_filter(const Input& data, const Settings& settings, Output& answer) {
  Verdict verdict =
      judge_any_heights(data.heights, settings.contract, answer.values, data.points.size());
  if (!verdict.violations.empty()) return verdict;
  for (VertexId v = 0; v < answer.values.size(); ++v) {
    if (std::isnan(answer.values[v]))
      add_violation(verdict.violations, Rule::criterion, {v},
                    fmt::format("point {} has no height", v));
  }
  add_errors(data, answer, verdict);
  return verdict;
}

Verdict judge_least_squares(const Input& data, const Settings& /*settings*/, Output& answer) {
  return judge_filtered(data, answer, [](oracle::Samples samples, double height, double slack) {
    return oracle::least_squares_plane(samples).allows(height, slack);
  });
}

Verdict judge_least_absolute(const Input& data, const Settings& /*settings*/, Output& answer) {
  return judge_filtered(data, answer, oracle::is_least_absolute_plane);
}

std::vector<Relation> relations(const Problem& problem, const Settings& settings) {
  const auto& input = problem.as<Input>();
  std::vector<Relation> all = relations_at(
      problem, settings, [](const Input& changed, const Settings&) { return changed.points; },
      true);
  if (settings.contract.exact_at_samples)
    all.push_back({Rule::samples, problem, input.points, input.heights});
  return all;
}

}  // namespace

Family describe() {
  using enum Module::Trait;
  // clang-format off
  return {
    .name = "filter", .summary = "smooth each height by a plane through its neighbours", .problem = Input(), .answer = Output(),
    .judge = judge_least_squares, .default_module = "l2", .default_data = {"franke:50k", "lidar:50k"},
    .modules = {
      {"l2", "the least-squares plane", by_plane<clean::Filter::l2>, usual},
      {"l1", "the plane of least absolute deviation, by reweighting", by_plane<clean::Filter::l1>, usual, {}, judge_least_absolute},
    },
    .traits = Family::uses_heights,
    .take = [](const Dataset& data, Input& input) { input.surface = data.surface; },
    .interface = {{ports::samples()}, {ports::values("heights", "for each point, its smoothed height")}, {}, judge_outside_filter, relations},
    .cases = distinct_point_cases(Input(), Heights::random),
  };
  // clang-format on
}

}  // namespace tinbench::family::filter
