#include <numeric>

#include "algorithms/edit/regions.hpp"
#include "algorithms/edit/tin.hpp"
#include "datasets/io/input.hpp"
#include "datasets/loading.hpp"
#include "harness/verify/mesh_check.hpp"
#include "oracles/polygon_cover.hpp"
#include "oracles/verify.hpp"
#include "platform/notes.hpp"

namespace tinbench {
namespace {

struct Outlined {
  std::vector<Point> points;
  std::vector<Segment> edges;
};

/// As Triangle reads a .poly file: whatever the segments enclose, less the regions around its
/// holes. A segment inside is given twice, so that it bounds nothing.
Outlined outline_of_graph(const Dataset& graph) {
  Tin tin(graph.points);
  for (const auto [a, b] : graph.segments) tin.insert_segment(a, b);
  const Mesh mesh = tin.mesh();
  Outlined outlined{{tin.points().begin(), tin.points().end()}};
  if (mesh.origin.empty()) return outlined;
  const std::vector<bool> walls = edges_among(mesh, tin.segments());
  const std::vector<bool> kept =
      enclosed_triangles(mesh, tin.points(), tin.segments(), graph.holes);
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    if (walls[h] && kept[h / 3]) outlined.edges.push_back({mesh.origin[h], mesh.target(h)});
  }
  return outlined;
}

Outlined outline_of_rings(Dataset& data) {
  Outlined outlined;
  std::size_t open = 0;
  for (const Shape& shape : data.shapes) {
    for (const Path& path : shape.paths) {
      if (path.points.empty() ||
          (shape.kind != Shape::Kind::polygon && path.points.front() != path.points.back())) {
        ++open;
        continue;
      }
      const auto first = static_cast<VertexId>(outlined.points.size());
      const auto count = static_cast<VertexId>(path.points.size());
      outlined.points.insert(outlined.points.end(), path.points.begin(), path.points.end());
      for (VertexId i = 0; i < count; ++i)
        outlined.edges.push_back({first + i, first + (i + 1) % count});
    }
  }
  if (open > 0)
    data.note(std::to_string(open) + " lines that do not close are no part of the polygon");
  return outlined;
}

Dataset read_polygon(const MeshCheckOptions& options) {
  ReadOptions read = options.read;
  read.as_lines = true;
  return read_dataset(options.polygon, read);
}

/// The last points of `check` are those of the outline.
MeshCheck judge_cover(MeshCheck check, const Outlined& outlined, const MeshCheckOptions& options) {
  const Contract& contract = options.contract;
  const auto first = static_cast<VertexId>(check.points.size() - outlined.points.size());
  for (const auto [a, b] : outlined.edges) check.segments.push_back({first + a, first + b});
  std::vector<VertexId> vertices(outlined.points.size());
  std::iota(vertices.begin(), vertices.end(), first);
  if (contract.any_turn) turn_counter_clockwise(check.mesh.origin, check.points);
  if (reverse_if_clockwise(check.mesh, check.points))
    check.notes.emplace_back("its triangles are clockwise, which is accepted");

  const oracle::Cover cover =
      oracle::check_cover(check.mesh, check.points, check.segments, vertices,
                          {!options.any_edges && !contract.any_edges, contract.dropped_vertices,
                           contract.t_junctions, contract.allowances.tolerance});
  check.violations = cover.violations;
  if (cover.dropped_vertices > 0)
    check.metrics["allowed.dropped_vertices"] = static_cast<double>(cover.dropped_vertices);
  if (cover.t_junctions > 0)
    check.metrics["allowed.t_junctions"] = static_cast<double>(cover.t_junctions);
  if (cover.is_rounded)
    check.notes.emplace_back(
        "its boundary follows the rings to within rounding, at crossings or added vertices");
  return check;
}

}  // namespace

Dataset polygon_vertices(const MeshCheckOptions& options) {
  Dataset polygon = read_polygon(options);
  if (!polygon.segments.empty()) return polygon;
  Dataset vertices{.name = polygon.name, .has_heights = false, .crs = polygon.crs};
  for (const Shape& shape : polygon.shapes) {
    for (const Path& path : shape.paths) {
      const bool repeats = path.points.size() > 1 && path.points.front() == path.points.back();
      for (const Point p : Points(path.points).first(path.points.size() - (repeats ? 1 : 0)))
        vertices.add(p, 0);
    }
  }
  return vertices;
}

MeshCheck check_polygon_mesh(Dataset mesh, const MeshCheckOptions& options) {
  Dataset polygon = read_polygon(options);
  if (!mesh.crs.wkt.empty() && !polygon.crs.wkt.empty()) match_in_plan(polygon, mesh);
  const Outlined outlined =
      polygon.segments.empty() ? outline_of_rings(polygon) : outline_of_graph(polygon);
  if (outlined.edges.empty())
    throw_input_error(options.polygon, "it holds no polygon, closed line or ring of segments");
  std::ranges::for_each(mesh.notes, add_note);
  std::ranges::for_each(polygon.notes, add_note);

  const Contract& contract = options.contract;
  const auto first = static_cast<VertexId>(mesh.points.size());
  Dataset all{.name = mesh.name, .points = std::move(mesh.points)};
  all.points.insert(all.points.end(), outlined.points.begin(), outlined.points.end());
  conform_input(all, {.float32 = contract.float32, .int32 = contract.int32});
  const auto judge = [&](Dataset numbers) {
    return judge_cover({.points = std::move(numbers.points), .mesh = {mesh.faces->origin}},
                       outlined, options);
  };
  return contract.int32 ? judge(std::move(all)) : judge_despite_rounding(all, first, judge);
}

}  // namespace tinbench
