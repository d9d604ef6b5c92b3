#include "harness/verify/mesh_check.hpp"

#include <fmt/core.h>

#include "algorithms/core/repeats.hpp"
#include "datasets/io/input.hpp"
#include "harness/loading.hpp"
#include "harness/process/progress.hpp"
#include "oracles/followed_segments.hpp"
#include "oracles/verify.hpp"

namespace tinbench {

MeshCheck check_mesh(Dataset mesh, const MeshCheckOptions& options) {
  if (!mesh.faces)
    throw_input_error(mesh.name,
                      "it holds no triangles; give a mesh such as .off, .ply, .obj or .ele");
  const auto vertices = static_cast<VertexId>(mesh.points.size());
  Mesh triangles{std::move(mesh.faces->origin)};
  MeshCheck check;
  const bool has_points = !options.points.empty();
  for (const auto& sources : {options.points, options.breaklines}) {
    if (sources.empty()) continue;
    Dataset given = read_datasets(sources, options.read);
    if (mesh.crs.wkt.empty()) mesh.crs = given.crs;
    match_crs(given, mesh);
    append(mesh, std::move(given));
  }
  add_shapes_as_segments(mesh);

  const Buffer<VertexId> first = first_occurrences(mesh.points);
  std::vector<bool> is_given(vertices, !has_points || options.added_points);
  for (VertexId v = vertices; v < mesh.points.size(); ++v) {
    if (first[v] < vertices) is_given[first[v]] = true;
  }
  for (Segment& s : mesh.segments)
    s = {s.a < vertices ? s.a : first[s.a], s.b < vertices ? s.b : first[s.b]};
  const LocalFrame frame(mesh);
  for (const std::string& note : mesh.notes) log_message(note);
  check.points = std::move(mesh.points);

  // A vertex that nothing gave may only lie where a segment was split, which bends it by rounding.
  if (!mesh.segments.empty()) {
    Violations broken;
    mesh.segments = oracle::follow_segments(triangles, check.points, mesh.segments, broken);
    if (!options.partial) check.violations = broken;
    for (const auto [a, b] : mesh.segments) is_given[first[a]] = is_given[first[b]] = true;
  }
  for (VertexId v = 0; v < vertices; ++v) {
    if (!is_given[first[v]])
      add_violation(check.violations, Rule::index, {v},
                    fmt::format("vertex {} is not among the points", v));
  }

  if (reverse_if_clockwise(triangles, check.points))
    log_message(mesh.name + ": its triangles are all clockwise, which is accepted");
  using Edges = VerifyOptions::Edges;
  const Violations found =
      verify(triangles, check.points,
             {options.any_edges ? Edges::any : Edges::delaunay, mesh.segments, options.partial});
  check.violations.insert(check.violations.end(), found.begin(), found.end());
  return check;
}

}  // namespace tinbench
