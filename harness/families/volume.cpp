#include "harness/families/volume.hpp"

#include <fmt/core.h>

#include "algorithms/core/errors.hpp"
#include "algorithms/interpolate/inverse_distance.hpp"
#include "algorithms/measure/volume.hpp"
#include "datasets/read.hpp"
#include "oracles/peers.hpp"
#include "oracles/surface_measures.hpp"
#include "oracles/verify.hpp"

namespace tinbench::terrain {
namespace {

std::optional<Dataset> base_for(const Dataset& data, const Settings& settings) {
  const Box box = bounding_box(data.points);
  if (!(box.width() > 0 && box.height() > 0)) throw NotApplicable("the points cover no area");
  if (settings.number("base") == 0) return std::nullopt;
  Dataset base = read_dataset(
      fmt::format("herva-tilted:{}:2", std::max<std::size_t>(data.points.size(), 400)), {});
  for (Point& p : base.points)
    p = {std::lerp(box.low.x, box.high.x, p.x / 100), std::lerp(box.low.y, box.high.y, p.y / 100)};
  return base;
}

/// The side of squares of which about `count` cover the box.
double side_for(const Box& box, std::size_t count) {
  return box.width() /
         std::ceil(std::sqrt(static_cast<double>(count) * box.width() / box.height()));
}

Terrain terrain_of(const Dataset& data, VolumeMethod method) {
  if (method != VolumeMethod::grid_tin) return {data.points, data.heights};
  const Box box = bounding_box(data.points);
  Lattice nodes = lattice_from_corner(box, side_for(box, data.points.size()));
  nodes = {box.low,
           {nodes.step.x, box.height() / static_cast<double>(nodes.rows)},
           nodes.columns + 1,
           nodes.rows + 1};
  const Dataset grid = to_points(resample(data.points, data.heights, nodes));
  return {grid.points, grid.heights};
}

/// The corners of a convex mesh's border; the last repeats the first.
std::vector<Point> hull_of(Mesh mesh, Points points) {
  connect_twins(mesh, points.size());
  std::vector<Point> hull;
  for (const auto& part : outline(mesh, points)) {
    for (const VertexId v : part[0]) {
      if (hull.size() >= 2 && cross(hull.back() - hull.end()[-2], points[v] - hull.back()) == 0)
        hull.pop_back();
      hull.push_back(points[v]);
    }
  }
  return hull;
}

Verdict judge_any_volume(const Dataset& data, const Settings& settings, const Answer& answer,
                         bool exact) {
  if (answer.values.size() != 3 ||
      !(answer.values[0] >= 0 && answer.values[1] >= 0 && answer.values[2] >= 0))
    return {
        {{Rule::criterion, {}, "the volumes and the area must be three numbers, none negative"}}};
  Clock unused;
  const Mesh mesh = oracle::cgal_delaunay(data.points, unused);
  const oracle::Prisms truth = oracle::sum_prisms({data.points, data.heights, mesh});
  oracle::Prisms under;
  const std::optional<Dataset> base = base_for(data, settings);
  if (base && !mesh.origin.empty()) {
    under = oracle::sum_prisms(
        {base->points, base->heights, oracle::cgal_delaunay(base->points, unused)},
        hull_of(mesh, data.points));
  }
  const double net = answer.values[0] - answer.values[1];
  const double error = std::abs(net - (truth.above - truth.below - under.above + under.below));
  Verdict verdict{{},
                  {{"result.net", net}, {"result.net_size", std::abs(net)}, {"error.net", error}}};
  const double tolerance = 1e-8 * (truth.above + truth.below + under.above + under.below);
  if (exact &&
      !(error <= tolerance && (base || std::abs(answer.values[0] - truth.above) <= tolerance) &&
        std::abs(answer.values[2] - truth.area) <= 1e-8 * truth.area)) {
    add_violation(
        verdict.violations, Rule::criterion, {},
        fmt::format("above {}, below {} and area {} differ from the closed forms; the net by {}",
                    answer.values[0], answer.values[1], answer.values[2], error));
  }
  return verdict;
}

}  // namespace

simplify::Goal goal_of(const Dataset& data, const Settings& settings) {
  if (settings.number("error") > 0) return {.max_error = settings.number("error")};
  return {.vertices = static_cast<std::size_t>(std::min(settings.number("keep"), 1.0) *
                                               static_cast<double>(data.points.size()))};
}

std::function<Answer(Trial&)> volume(VolumeMethod method) {
  return [method](Trial& t) {
    const std::optional<Dataset> second = base_for(t.data, t.settings);
    const Terrain surface = terrain_of(t.data, method);
    const Terrain base =
        terrain_of(second.value_or(Dataset()), second ? method : VolumeMethod::overlay);
    const VolumeOptions options{.base = second ? &base : nullptr, .threads = t.threads};
    t.clock.restart();
    const Volume result =
        method == VolumeMethod::squares
            ? square_grid_volume(surface, side_for(surface.bounds(), 2 * t.data.points.size()),
                                 options)
            : overlay_volume(surface, options);
    t.clock.stop();
    return Answer{.values = {result.above, result.below, result.area}};
  };
}

Verdict judge_volume(const Dataset& data, const Settings& settings, Answer& answer) {
  return judge_any_volume(data, settings, answer, true);
}

Verdict judge_rough_volume(const Dataset& data, const Settings& settings, Answer& answer) {
  return judge_any_volume(data, settings, answer, false);
}

Mesh simplify_by(std::string_view module, const Settings& settings, const simplify::Source& source,
                 const simplify::Goal& goal) {
  using namespace simplify;
  if (module == "hilbert") return hilbert_thinning(source, goal);
  if (module != "bottom-up")
    return top_down(source, goal, module == "collapse" ? Refill::collapse : Refill::delaunay);
  return bottom_up(source, goal, settings.choice<Rank>("rank"),
                   static_cast<std::size_t>(std::min(settings.number("bins"), 1e9)));
}

std::function<Answer(Trial&)> simplifier(std::string module) {
  return [module = std::move(module)](Trial& t) {
    return Answer{simplify_by(module, t.settings, {t.data.points, t.data.heights},
                              goal_of(t.data, t.settings))};
  };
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

}  // namespace tinbench::terrain
