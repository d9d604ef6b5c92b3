#include "harness/families/volume/family.hpp"

#include <fmt/core.h>

#include "algorithms/core/errors.hpp"
#include "algorithms/interpolate/inverse_distance.hpp"
#include "datasets/read.hpp"
#include "harness/families/common/cases.hpp"
#include "terrain/methods/volume_methods.hpp"

namespace tinbench::family::volume {
namespace {

/// The side of squares of which about `count` cover the box.
double side_for(const Box& box, std::size_t count) {
  return box.width() /
         std::ceil(std::sqrt(static_cast<double>(count) * box.width() / box.height()));
}

Terrain as_tin(const HeightSamples& data, int threads) {
  return {data.points, data.heights, threads};
}

Terrain as_grid(const HeightSamples& data, int threads) {
  const Dataset nodes = to_points(resample(data.points, data.heights, nodes_for(data.points)));
  return {nodes.points, nodes.heights, threads};
}

/// Building the TINs is set-up, which `seconds` leave out.
Run measuring(Terrain (*build)(const HeightSamples&, int), const terrain::VolumeMethod& method) {
  return [build, &method](const Input& input, Trial& t) {
    const std::optional<HeightSamples> second = base_for(input, t.settings);
    const double cell = side_of_squares(input.surface.points);
    t.clock.start_setup();
    const Terrain surface = build(input.surface, t.threads);
    const Terrain base = second ? build(*second, t.threads) : as_tin({}, 1);
    t.clock.restart();
    t.clock.start_queries();
    const Volume result =
        method.measure(surface, {.base = second ? &base : nullptr, .threads = t.threads}, cell);
    t.clock.stop();
    return Output{{result.above, result.below, result.area}};
  };
}

Rows rows_of_base(const Input& input, const Settings& settings) {
  const HeightSamples base = base_for(input, settings).value_or(HeightSamples());
  return ports::joined(base.points, {base.heights});
}

}  // namespace

double side_of_squares(Points points) { return side_for(bounding_box(points), 2 * points.size()); }

GridGeometry nodes_for(Points points) {
  const Box box = bounding_box(points);
  const GridGeometry cells = lattice_from_corner(box, side_for(box, points.size()));
  return {box.low,
          {cells.step.x, box.height() / static_cast<double>(cells.rows)},
          cells.columns + 1,
          cells.rows + 1};
}

std::optional<HeightSamples> base_for(const Input& input, const Settings& settings) {
  const Points points = input.surface.points;
  const Box box = bounding_box(points);
  if (!(box.width() > 0 && box.height() > 0)) throw NotApplicable("the points cover no area");
  if (settings[base_kind] == Base::zero) return std::nullopt;
  Dataset base =
      read_dataset(fmt::format("herva-tilted:{}:{}", std::max<std::size_t>(points.size(), 400),
                               2 + std::stoull(input.draw)),
                   {});
  for (Point& p : base.points)
    p = {std::lerp(box.low.x, box.high.x, p.x / 100), std::lerp(box.low.y, box.high.y, p.y / 100)};
  return HeightSamples{std::move(base.points), std::move(base.heights)};
}

Family describe() {
  using enum Module::Trait;
  std::vector<Module> modules;
  for (const terrain::VolumeMethod& method : terrain::volume_methods)
    modules.push_back({std::string(method.name),
                       std::string(method.summary),
                       measuring(as_tin, method),
                       usual | threaded,
                       {base_kind},
                       method.is_exact ? judge_exact : judge_squares});
  modules.push_back({"grid-volume",
                     "on a regular grid resampled by inverse distance",
                     measuring(as_grid, terrain::volume_methods[0]),
                     usual | threaded,
                     {base_kind},
                     judge_grid_volume});
  // clang-format off
  return {
    .name = "volume", .summary = "the volume above and below a base", .problem = Input(), .answer = Output(),
    .judge = judge_exact, .default_module = "overlay", .default_data = {"herva:50k", "lidar:50k"}, .modules = modules,
    .traits = Family::uses_heights | Family::answers_queries, .accuracy = Family::Accuracy::net_volume,
    .take = [](const Dataset& data, Input& input) { input.draw = std::to_string(data.draw); },
    .interface = {
      {ports::samples(), {{"base", Port::Type::reals, 3, "x y z of a second surface; without rows, the base is at height 0"}, rows_of_base}},
      {ports::values("volumes", "in one row: above the base, below it, and the area", 3)}, {base_kind}},
    .cases = distinct_point_cases(Input(), Heights::random),
  };
  // clang-format on
}

}  // namespace tinbench::family::volume
