#include "harness/families/simplify.hpp"

#include <fmt/core.h>

#include "oracles/peers.hpp"
#include "oracles/surface_measures.hpp"
#include "oracles/verify.hpp"

namespace tinbench::simplifiers {

Module simplifier(std::string name, std::string summary, Simplifier method,
                  std::vector<Option> options) {
  const auto run = [method](Trial& t) {
    return Answer{method({t.data.points, t.data.heights}, goal_of(t.data, t.settings), t.settings)};
  };
  return {.name = std::move(name),
          .summary = std::move(summary),
          .run = run,
          .traits = Module::usual,
          .options = std::move(options),
          .simplifier = method};
}

Mesh by_insertion(const simplify::Source& source, const simplify::Goal& goal,
                  const Settings& settings) {
  return bottom_up(source, goal, settings.choice<simplify::Rank>("rank"),
                   static_cast<std::size_t>(std::min(settings.number("bins"), 1e9)));
}

Mesh by_removal(const simplify::Source& source, const simplify::Goal& goal,
                const Settings& /*settings*/) {
  return top_down(source, goal, simplify::Refill::delaunay);
}

Mesh by_collapse(const simplify::Source& source, const simplify::Goal& goal,
                 const Settings& /*settings*/) {
  return top_down(source, goal, simplify::Refill::collapse);
}

Mesh by_hilbert_curve(const simplify::Source& source, const simplify::Goal& goal,
                      const Settings& /*settings*/) {
  return hilbert_thinning(source, goal);
}

simplify::Goal goal_of(const Dataset& data, const Settings& settings) {
  if (settings.number("error") > 0) return {.max_error = settings.number("error")};
  return {.vertices = static_cast<std::size_t>(std::min(settings.number("keep"), 1.0) *
                                               static_cast<double>(data.points.size()))};
}

Verdict judge_simplified(const Dataset& data, const Settings& settings, Answer& answer) {
  Verdict verdict{
      verify(answer.mesh, data.points, {.edges = VerifyOptions::Edges::any, .partial = true})};
  if (!verdict.violations.empty()) return verdict;
  Clock unused;
  if (answer.mesh.origin.empty() && oracle::cgal_delaunay(data.points, unused).origin.empty())
    return verdict;
  const simplify::Goal goal = goal_of(data, settings);
  const std::vector<double> residuals = oracle::residuals({data.points, data.heights, answer.mesh});
  double largest = 0;
  double sum = 0;
  double squares = 0;
  for (VertexId v = 0; v < residuals.size(); ++v) {
    const double size = std::abs(residuals[v]);
    if (std::isnan(size))
      add_violation(verdict.violations, Rule::hull, {v},
                    fmt::format("point {} is off the mesh", v));
    if (goal.max_error > 0 &&
        size > goal.max_error + 1e-9 * (goal.max_error + std::abs(data.heights[v])))
      add_violation(verdict.violations, Rule::criterion, {v},
                    fmt::format("point {} is {} from the surface", v, size));
    largest = std::max(largest, size);
    sum += size;
    squares += size * size;
  }
  std::vector<bool> used(data.points.size());
  for (const VertexId v : answer.mesh.origin) used[v] = true;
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

}  // namespace tinbench::simplifiers
