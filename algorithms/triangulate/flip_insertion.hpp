#pragma once
// The steps of inserting a point by flips, in a mesh that ghost triangles close.

#include "algorithms/core/conflict.hpp"

namespace tinbench::lawson {

/// The corner of h's triangle that lies at p, or none.
inline VertexId corner_at(const Mesh& mesh, const Point* points, HalfedgeId h, Point p) {
  for (const VertexId v : {mesh.origin[h], mesh.target(h), mesh.apex(h)}) {
    if (points[v] == p) return v;
  }
  return none;
}

/// Splits a triangle in three at v, and lists the half-edges that face v. If v is on an edge, one
/// part is flat; v is then inside the circle beyond that edge, so a flip removes it.
inline void split(Mesh& mesh, HalfedgeId h, VertexId v, std::vector<HalfedgeId>& facing) {
  const auto [a, b, c] = corners(mesh, h);
  const HalfedgeId second = add_triangle(mesh, b, c, v);
  const HalfedgeId third = add_triangle(mesh, c, a, v);
  mesh.origin[previous(h)] = v;
  link(mesh, second, mesh.twin[next(h)]);
  link(mesh, third, mesh.twin[previous(h)]);
  link(mesh, next(h), second + 2);
  link(mesh, second + 1, third + 2);
  link(mesh, third + 1, previous(h));
  facing.assign({h, second, third});
}

/// Flips the edges that face v until all are Delaunay. Each flip adds a triangle to those around v,
/// so it ends whatever the kernel answers.
template <class Kernel>
void flip_around(const Kernel& kernel, Mesh& mesh, const Point* points, VertexId v,
                 std::vector<HalfedgeId>& facing) {
  while (!facing.empty()) {
    const HalfedgeId h = facing.back();
    const HalfedgeId beyond = mesh.twin[h];
    if (in_conflict(kernel, points, corners(mesh, beyond), points[v])) {
      flip(mesh, h);
      facing.push_back(next(beyond));
      kernel.count(&Counters::flips);
      kernel.count(&Counters::edges_replaced);
    } else {
      facing.pop_back();
    }
  }
}

}  // namespace tinbench::lawson
