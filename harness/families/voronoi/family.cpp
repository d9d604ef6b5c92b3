#include "harness/families/voronoi/family.hpp"

#include <fmt/core.h>

#include "algorithms/voronoi/voronoi.hpp"
#include "harness/families/common/cases.hpp"
#include "oracles/editing_peers.hpp"
#include "oracles/peers.hpp"
#include "oracles/surface_measures.hpp"

namespace tinbench::family::voronoi {
namespace {

Output run_clip(const Input& input, Trial& /*trial*/) {
  return {voronoi_cells(input.points, bounding_box(input.points)).areas};
}

Output run_cgal(const Input& input, Trial& t) {
  return {oracle::cgal_voronoi_areas(input.points, bounding_box(input.points), t.clock)};
}

Verdict judge(const Input& input, const Settings& /*settings*/, Output& answer) {
  Clock untimed;
  const Box frame = bounding_box(input.points);
  const std::vector<double> expected =
      oracle::voronoi_areas(oracle::cgal_delaunay(input.points, untimed), input.points, frame);
  if (answer.values.size() != expected.size())
    return {{{Rule::index, {}, "there is not one area for each point"}}};
  Verdict verdict;
  const double whole = expected.empty() ? 0 : frame.width() * frame.height();
  double total = 0;
  for (VertexId v = 0; v < expected.size(); ++v) {
    total += answer.values[v];
    if (std::abs(answer.values[v] - expected[v]) <= 1e-7 * expected[v] + 1e-13 * whole) continue;
    add_violation(verdict.violations, Rule::criterion, {v},
                  fmt::format("cell {} has area {}, not {}", v, answer.values[v], expected[v]));
  }
  if (std::abs(total - whole) > 1e-9 * whole)
    add_violation(verdict.violations, Rule::criterion, {}, "the cells do not add up to the box");
  return verdict;
}

Rows frame_of(const Input& input, const Settings& /*settings*/) {
  const Box box = input.points.empty() ? Box{{0, 0}, {0, 0}} : bounding_box(input.points);
  return rows_of(std::array{box.low, box.high});
}

}  // namespace

Family describe() {
  using enum Module::Trait;
  // clang-format off
  return {
    .name = "voronoi", .summary = "the areas of the Voronoi cells within the bounding box",
    .problem = Input(), .answer = Output(), .judge = judge, .default_module = "clip",
    .default_data = {"uniform:100k", "lidar:100k"},
    .modules = {
      {"clip", "cut the box by bisectors", run_clip, usual},
      {"cgal", "CGAL's dual, cut to the box; its constructions are inexact", run_cgal, usual | peer | reference | inexact},
    },
    .interface = {
      {ports::positions(), {{"frame", Port::Type::reals, 2, "the lower left corner of the box, then the upper right"}, frame_of}},
      {ports::values("areas", "for each point, the area of its cell within the frame")}},
    .cases = distinct_point_cases(Input()),
  };
  // clang-format on
}

}  // namespace tinbench::family::voronoi
