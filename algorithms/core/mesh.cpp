#include "algorithms/core/mesh.hpp"

#include <algorithm>

namespace tinbench {

void connect_twins(Mesh& mesh, std::size_t vertex_count) {
  // List the half-edges under their lower end; within a list, the higher end names the edge.
  Buffer<HalfedgeId> first(vertex_count, none);
  Buffer<HalfedgeId> following(mesh.origin.size());
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    following[h] = std::exchange(first[std::min(mesh.origin[h], mesh.target(h))], h);
  }
  mesh.twin.assign(mesh.origin.size(), none);
  Buffer<HalfedgeId> waiting(vertex_count, none);
  const auto higher = [&](HalfedgeId h) { return std::max(mesh.origin[h], mesh.target(h)); };
  for (const HalfedgeId head : first) {
    for (HalfedgeId h = head; h != none; h = following[h]) {
      HalfedgeId& other = waiting[higher(h)];
      if (other != none && mesh.origin[other] != mesh.origin[h]) {
        link(mesh, h, std::exchange(other, none));
      } else {
        other = h;
      }
    }
    for (HalfedgeId h = head; h != none; h = following[h]) waiting[higher(h)] = none;
  }
}

std::vector<HalfedgeId> boundary_halfedges(const Mesh& mesh) {
  constexpr std::size_t block = 64;
  std::vector<HalfedgeId> found;
  for (std::size_t first = 0; first < mesh.twin.size(); first += block) {
    const std::size_t end = std::min(first + block, mesh.twin.size());
    // Most blocks have none, and this pass runs in vector lanes.
    HalfedgeId all_bits = 0;
    for (std::size_t h = first; h < end; ++h) all_bits |= mesh.twin[h];
    for (std::size_t h = first; all_bits == none && h < end; ++h) {
      if (mesh.twin[h] == none) found.push_back(static_cast<HalfedgeId>(h));
    }
  }
  return found;
}

void add_ghosts(Mesh& mesh) {
  const HalfedgeId end = mesh.halfedge_count();
  auto h = static_cast<HalfedgeId>(std::ranges::find(mesh.twin, none) - mesh.twin.begin());
  if (h == end) return;
  while (mesh.twin[h] == none) {
    const HalfedgeId outer = add_triangle(mesh, mesh.target(h), mesh.origin[h], ghost);
    link(mesh, outer, h);
    if (outer != end) link(mesh, outer + 1, outer - 1);
    h = next(h);
    while (mesh.twin[h] < end) h = next(mesh.twin[h]);
  }
  link(mesh, end + 1, mesh.halfedge_count() - 1);
}

void remove_triangles(Mesh& mesh, std::span<const TriangleId> doomed) {
  for (const TriangleId t : doomed) {
    for (HalfedgeId h = 3 * t; h < 3 * t + 3; ++h) {
      if (mesh.twin[h] != none) mesh.twin[mesh.twin[h]] = none;
    }
  }
  // From the back, so that the last triangle is never one still waiting to go.
  TriangleId count = mesh.triangle_count();
  for (auto hole = doomed.rbegin(); hole != doomed.rend(); ++hole) {
    if (*hole == --count) continue;
    for (HalfedgeId k = 0; k < 3; ++k) {
      mesh.origin[3 * *hole + k] = mesh.origin[3 * count + k];
      link(mesh, 3 * *hole + k, mesh.twin[3 * count + k]);
    }
  }
  resize_triangles(mesh, count);
}

void remove_ghosts(Mesh& mesh) {
  std::vector<TriangleId> ghosts;
  for (TriangleId t = 0; t < mesh.triangle_count(); ++t) {
    if (std::max({mesh.origin[3 * t], mesh.origin[3 * t + 1], mesh.origin[3 * t + 2]}) == ghost)
      ghosts.push_back(t);
  }
  remove_triangles(mesh, ghosts);
}

void finish(Mesh& mesh, std::span<const VertexId> ids) {
  remove_ghosts(mesh);
  for (VertexId& v : mesh.origin) v = ids[v];
}

}  // namespace tinbench
