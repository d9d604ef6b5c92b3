#include "algorithms/triangulate/lifted_hull.hpp"

#include "algorithms/core/sites.hpp"
#include "algorithms/triangulate/quickhull.hpp"

namespace tinbench::lifted_hull {
namespace {

/// The points on z = x^2 + y^2, and the ghost infinitely far above them. The lift is never
/// rounded: being outside the plane of three lifted points is the exact in-circle test.
template <class Kernel>
struct Paraboloid {
  Kernel kernel;
  const Point* points;

  [[nodiscard]] bool is_above(Corners face, VertexId v) const {
    return in_conflict(kernel, points, face, points[v]);
  }

  [[nodiscard]] double height(Corners face, VertexId v) const {
    while (face.a == ghost || face.b == ghost) face = {face.b, face.c, face.a};
    const Point a = points[face.a];
    const Point b = points[face.b];
    const Point p = points[v];
    return face.c == ghost ? cross(a - p, b - p) : estimate_circle(a, b, points[face.c], p).value;
  }
};

}  // namespace

Mesh triangulate(Points points, const Options& options) {
  check_points(points);
  Sites sites = sorted_distinct_sites(points);
  if (!move_triangle_to_front(sites)) return {};
  Mesh simplex;
  add_triangle(simplex, 0, 1, 2);
  add_ghosts(simplex);
  Mesh mesh = with_kernel(options.counters, [&](auto kernel) {
    const Paraboloid<decltype(kernel)> space{kernel, sites.points.data()};
    return Quickhull(space, sites.size()).run(simplex);
  });
  finish(mesh, sites.ids);
  return mesh;
}

}  // namespace tinbench::lifted_hull
