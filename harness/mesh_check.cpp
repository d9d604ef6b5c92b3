#include "harness/mesh_check.hpp"

#include <fmt/core.h>

#include "algorithms/core/repeats.hpp"
#include "datasets/io/input.hpp"
#include "harness/loading.hpp"
#include "harness/progress.hpp"
#include "oracles/verify.hpp"

namespace tinbench {

MeshCheck check_mesh(Dataset mesh, const MeshCheckOptions& options) {
  if (!mesh.is_mesh)
    refuse(mesh.name, "it holds no triangles; give a mesh such as .off, .ply, .obj or .ele");
  const auto vertices = static_cast<VertexId>(mesh.points.size());
  Mesh triangles{std::move(mesh.triangles)};
  MeshCheck check;
  if (!options.points.empty()) {
    Dataset given = read_datasets(options.points, options.read);
    if (mesh.crs.wkt.empty()) mesh.crs = given.crs;
    match_system(given, mesh);
    append(mesh, std::move(given));
  }

  // Keep one copy of each position that the mesh lacks, and find the vertices that nothing gave.
  Buffer<VertexId> first = first_occurrences(mesh.points);
  std::vector<bool> is_given(vertices, options.points.empty());
  for (VertexId v = vertices; v < mesh.points.size(); ++v) {
    if (first[v] < vertices) is_given[first[v]] = true;
  }
  for (VertexId v = 0; v < vertices; ++v) {
    if (is_given[first[v]]) continue;
    add_violation(check.violations, Rule::index, {v},
                  fmt::format("vertex {} at ({}, {}) is not among the points", v, mesh.points[v].x,
                              mesh.points[v].y));
  }
  const LocalFrame frame(mesh);
  for (const std::string& note : mesh.notes) tell(note);
  check.points = std::move(mesh.points);

  if (reverse_if_clockwise(triangles, check.points))
    tell(mesh.name + ": its triangles are all clockwise, which is accepted");
  using Edges = VerifyOptions::Edges;
  const Violations found =
      verify(triangles, check.points,
             {options.any_edges ? Edges::any : Edges::delaunay, mesh.segments, options.partial});
  check.violations.insert(check.violations.end(), found.begin(), found.end());
  return check;
}

}  // namespace tinbench
