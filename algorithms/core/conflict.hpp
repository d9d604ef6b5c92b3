#pragma once

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/predicates.hpp"

namespace tinbench {

struct Corners {
  VertexId a;
  VertexId b;
  VertexId c;
};

/// The corners of half-edge h's triangle, starting at h's origin.
inline Corners corners(const Mesh& mesh, HalfedgeId h) {
  return {mesh.origin[h], mesh.target(h), mesh.apex(h)};
}

/// Whether inserting p destroys a triangle of the Delaunay triangulation. The circle of a ghost
/// triangle is the open half-plane beyond its hull edge, and the open edge itself.
template <class Kernel>
bool in_conflict(const Kernel& kernel, const Point* points, Corners t, Point p,
                 VertexId infinite = ghost) {
  const auto [a, b, c] = t;
  if (a != infinite && b != infinite && c != infinite) [[likely]] {
    return kernel.in_circle(points[a], points[b], points[c], p);
  }
  const Point from = points[a == infinite ? b : (b == infinite ? c : a)];
  const Point to = points[a == infinite ? c : (b == infinite ? a : b)];
  const int side = kernel.orientation(from, to, p);
  return side > 0 || (side == 0 && is_between(from, to, p));
}

/// Whether the inner edge h breaks the Delaunay criterion. Requires: no ghost on either side.
template <class Kernel>
bool is_illegal(const Kernel& kernel, const Mesh& mesh, const Point* points, HalfedgeId h) {
  return kernel.in_circle(points[mesh.origin[h]], points[mesh.target(h)], points[mesh.apex(h)],
                          points[mesh.apex(mesh.twin[h])]);
}

/// Whether the two triangles at h form a strictly convex quadrilateral, so that h can be flipped.
template <class Kernel>
bool is_flippable(const Kernel& kernel, const Mesh& mesh, const Point* points, HalfedgeId h) {
  const Point c = points[mesh.apex(h)];
  const Point d = points[mesh.apex(mesh.twin[h])];
  return kernel.orientation(c, d, points[mesh.target(h)]) > 0 &&
         kernel.orientation(d, c, points[mesh.origin[h]]) > 0;
}

}  // namespace tinbench
