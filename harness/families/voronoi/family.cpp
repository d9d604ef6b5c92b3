#include "harness/families/voronoi/family.hpp"

#include "algorithms/voronoi/voronoi.hpp"
#include "harness/families/common/cases.hpp"
#include "oracles/editing_peers.hpp"
#include "oracles/voronoi_check.hpp"

namespace tinbench::family::voronoi {
namespace {

Output run_clip(const Input& input, Trial& t) {
  VoronoiCells cells = voronoi_cells(input.points, bounding_box(input.points));
  t.clock.stop();
  Output answer{std::move(cells.areas)};
  answer.corners.reserve(cells.corners.size());
  for (VertexId v = 0; v < input.points.size(); ++v) {
    for (const Point corner : cells.cell(v))
      answer.corners.push_back({static_cast<double>(v), corner});
  }
  return answer;
}

Output run_cgal(const Input& input, Trial& t) {
  return {oracle::cgal_voronoi_areas(input.points, bounding_box(input.points), t.clock)};
}

/// Nothing if a corner names no point.
std::optional<std::vector<std::vector<Point>>> rings_in(const Output& answer, std::size_t count) {
  std::vector<std::vector<Point>> rings(count);
  for (const auto [point, position] : answer.corners) {
    if (!(point >= 0 && point < static_cast<double>(count)) || point != std::floor(point))
      return std::nullopt;
    rings[static_cast<std::size_t>(point)].push_back(position);
  }
  return rings;
}

Verdict judge(const Input& input, const Settings& settings, Output& answer) {
  const std::size_t count = input.points.size();
  const auto rings = rings_in(answer, answer.corners.empty() ? 0 : count);
  if (!rings) return {{{Rule::index, {}, "a corner is of the cell of no point"}}};
  if (answer.values.size() != count && !answer.values.empty())
    return {{{Rule::index, {}, "there is not one area for each point"}}};
  const Box frame = bounding_box(input.points);
  if (count == 0 ||
      (answer.values.empty() && rings->empty() && frame.width() * frame.height() == 0))
    return {};
  if (answer.values.empty() && rings->empty())
    return {{{Rule::index, {}, "there is not one area for each point, nor any cell"}}};

  oracle::VoronoiCheck check(input.points);
  const auto faults_within = [&](double tolerance) {
    Violations violations;
    for (VertexId v = 0; v < rings->size(); ++v)
      check.check_cell(v, (*rings)[v], tolerance, violations);
    if (!answer.values.empty()) check.check_areas(answer.values, tolerance, violations);
    return violations;
  };
  Violations strict = faults_within(0);
  const double tolerance = settings.contract.allowances.tolerance;
  if (strict.empty() || tolerance == 0) return {std::move(strict)};
  return {faults_within(tolerance),
          {},
          "within its contract: some cells are right only to its tolerance"};
}

void add_cells(const Input& input, const Answer* answer, reports::Sketch& sketch) {
  if (input.points.empty()) return;
  const VoronoiCells right = voronoi_cells(input.points, bounding_box(input.points));
  if (answer != nullptr && !answer->as<Output>().corners.empty())
    sketch.cells = rings_in(*answer, input.points.size()).value_or(sketch.cells);
  for (VertexId v = 0; v < input.points.size() && sketch.cells.size() < input.points.size(); ++v)
    sketch.cells.emplace_back(right.cell(v).begin(), right.cell(v).end());
  if (!sketch.involved.empty())
    sketch.right_cell.assign(right.cell(sketch.involved[0]).begin(),
                             right.cell(sketch.involved[0]).end());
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
    .name = "voronoi", .summary = "the Voronoi cells within the bounding box, or their areas",
    .problem = Input(), .answer = Output(), .judge = judge, .default_module = "clip",
    .default_data = {"uniform:100k", "lidar:100k"},
    .modules = {
      {"clip", "cut the box by bisectors", run_clip, usual},
      {"cgal", "CGAL's dual, cut to the box; its constructions are inexact", run_cgal, usual | peer | reference | inexact},
    },
        .traits = Family::takes_allowances,
    .interface = {
      {ports::positions(), {{"frame", Port::Type::reals, 2, "the lower left corner of the box, then the upper right"}, frame_of}},
      {{{"areas", Port::Type::reals, 1, "for each point, the area of its cell within the frame; optional if there are cells"}, "values", true},
       {{"cells", Port::Type::reals, 3, "optional: the index of a point, and x y of the next corner around its cell"}, "cells"}}},
    .cases = distinct_point_cases(Input()),
    .sketch = add_cells,
    .excuses = {{}, {"float32", "int32"}},
  };
  // clang-format on
}

}  // namespace tinbench::family::voronoi
