#include "harness/families/volume.hpp"

#include <fmt/core.h>

#include "algorithms/core/errors.hpp"
#include "algorithms/interpolate/inverse_distance.hpp"
#include "datasets/read.hpp"
#include "oracles/peers.hpp"
#include "oracles/surface_measures.hpp"

namespace tinbench::volumes {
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

Terrain as_tin(const Dataset& data) { return {data.points, data.heights}; }

Terrain as_grid(const Dataset& data) {
  const Box box = bounding_box(data.points);
  GridGeometry nodes = lattice_from_corner(box, side_for(box, data.points.size()));
  nodes = {box.low,
           {nodes.step.x, box.height() / static_cast<double>(nodes.rows)},
           nodes.columns + 1,
           nodes.rows + 1};
  const Dataset grid = to_points(resample(data.points, data.heights, nodes));
  return {grid.points, grid.heights};
}

Answer run_volume(Trial& t, Terrain (*build)(const Dataset&), MeasureVolume measure) {
  const std::optional<Dataset> second = base_for(t.data, t.settings);
  const Terrain surface = build(t.data);
  const Terrain base = second ? build(*second) : as_tin({});
  const double cell = side_for(surface.bounds(), 2 * t.data.points.size());
  t.clock.restart();
  const Volume result =
      measure(surface, {.base = second ? &base : nullptr, .threads = t.threads}, cell);
  t.clock.stop();
  return {.values = {result.above, result.below, result.area}};
}

/// The corners of a convex mesh's boundary; the last repeats the first.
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

Volume by_overlay(const Terrain& surface, const VolumeOptions& options, double /*cell*/) {
  return overlay_volume(surface, options);
}

Volume by_squares(const Terrain& surface, const VolumeOptions& options, double cell) {
  return square_grid_volume(surface, cell, options);
}

std::function<Answer(Trial&)> on_tin(MeasureVolume measure) {
  return [measure](Trial& t) { return run_volume(t, as_tin, measure); };
}

Answer run_on_grid(Trial& t) { return run_volume(t, as_grid, by_overlay); }

Verdict judge_volume(const Dataset& data, const Settings& settings, Answer& answer) {
  return judge_any_volume(data, settings, answer, true);
}

Verdict judge_rough_volume(const Dataset& data, const Settings& settings, Answer& answer) {
  return judge_any_volume(data, settings, answer, false);
}

}  // namespace tinbench::volumes
