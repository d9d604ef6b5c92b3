#include <fmt/core.h>
#include <numeric>

#include "algorithms/core/hash.hpp"
#include "harness/families/simplify/family.hpp"
#include "oracles/surface_measures.hpp"

namespace tinbench::family::simplify {
namespace {

/// Adjusted heights must not fit worse than the points' own. Least-squares residuals are also
/// orthogonal to every surface on the mesh, of which a level one and a random one are tried.
void check_adjustment(const Input& data, const Mesh& mesh, std::span<const double> residuals,
                      bool squares, Violations& violations) {
  const auto inner = [](std::span<const double> a, std::span<const double> b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  };
  const auto norm = [&](std::span<const double> r) {
    return squares ? std::sqrt(inner(r, r))
                   : std::transform_reduce(r.begin(), r.end(), 0.0, std::plus<>(),
                                           [](double e) { return std::abs(e); });
  };
  const double rounding = 1e-12 * norm(data.heights);
  const double before = norm(oracle::residuals({data.points, data.heights, mesh}));
  if (!(norm(residuals) <= before * (1 + 1e-9) + rounding))
    add_violation(violations, Rule::criterion, {},
                  "the adjusted heights fit worse than the points' own");
  for (std::uint64_t trial = 0; squares && trial < 2; ++trial) {
    std::vector<double> change(data.points.size());
    for (std::size_t v = 0; v < change.size(); ++v)
      change[v] = trial == 0 ? 1 : unit_interval(hash(v)) - 0.5;
    change = oracle::residuals({data.points, change, mesh}, std::vector<double>(change.size()));
    if (!(std::abs(inner(residuals, change)) <= (1e-6 * before + rounding) * norm(change)))
      add_violation(violations, Rule::criterion, {},
                    "the adjusted heights are not the least-squares ones");
  }
}

}  // namespace

Verdict judge(const Input& data, const Settings& settings, Output& answer) {
  if (!answer.added.empty())
    return {{{Rule::index, {}, "it has vertices that are not among the points"}}};
  reverse_if_clockwise(answer.mesh, data.points);
  // Its own vertices must be triangulated whole, so each other point stands as a repeat of one.
  std::vector<bool> used(data.points.size());
  for (const VertexId v : answer.mesh.origin) {
    if (v < used.size()) used[v] = true;
  }
  std::vector<Point> kept = data.points;
  const std::size_t first_used = std::ranges::find(used, true) - used.begin();
  for (std::size_t v = 0; v < kept.size() && first_used < kept.size(); ++v)
    kept[v] = data.points[used[v] ? v : first_used];
  Verdict verdict{verify(answer.mesh, kept, {.edges = VerifyOptions::Edges::any})};
  if (!verdict.violations.empty() || answer.mesh.origin.empty()) return verdict;

  const Goal goal = goal_of(data.points.size(), settings);
  const bool is_adjusted = !answer.heights.empty();
  if (is_adjusted && answer.heights.size() != data.points.size())
    return {{{Rule::index, {}, "there is not one adjusted height for each point"}}};
  const std::vector<double> residuals = oracle::residuals(
      {data.points, is_adjusted ? std::span<const double>(answer.heights) : data.heights,
       answer.mesh},
      data.heights);
  if (is_adjusted)
    check_adjustment(data, answer.mesh, residuals, settings[height_norm] == Adjustment::rms,
                     verdict.violations);
  double largest = 0;
  double sum = 0;
  double squares = 0;
  for (VertexId v = 0; v < residuals.size(); ++v) {
    const double size = std::abs(residuals[v]);
    if (std::isnan(size))
      add_violation(verdict.violations, Rule::hull, {v},
                    fmt::format("point {} is off the mesh", v));
    if (goal.max_error > 0 && !settings.contract.approximate &&
        size > goal.max_error + 1e-9 * (goal.max_error + std::abs(data.heights[v])))
      add_violation(verdict.violations, Rule::criterion, {v},
                    fmt::format("point {} is {} from the surface", v, size));
    largest = std::max(largest, size);
    sum += size;
    squares += size * size;
  }

  const auto vertices = static_cast<std::size_t>(std::ranges::count(used, true));
  // With v vertices of which h are on the hull, there are 2v - 2 - h triangles.
  if (vertices > goal.vertices && answer.mesh.triangle_count() + 2 > vertices)
    add_violation(verdict.violations, Rule::criterion, {},
                  fmt::format("it has {} vertices, for a goal of {}", vertices, goal.vertices));
  const auto count = static_cast<double>(residuals.size());
  verdict.metrics = {{"result.vertices", static_cast<double>(vertices)},
                     {"result.triangles", answer.mesh.triangle_count()},
                     {"error.max", largest},
                     {"error.mae", sum / count},
                     {"error.rmse", std::sqrt(squares / count)}};
  return verdict;
}

}  // namespace tinbench::family::simplify
