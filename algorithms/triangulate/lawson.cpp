#include "algorithms/triangulate/lawson.hpp"

#include "algorithms/core/walk.hpp"
#include "algorithms/triangulate/flip_insertion.hpp"

namespace tinbench::lawson {
namespace {

template <class Kernel>
Mesh insert_all(const Kernel& kernel, Sites& sites) {
  const Point* points = sites.points.data();
  Mesh mesh;
  reserve_triangles(mesh, 2 * std::size_t{sites.size()});
  HalfedgeId start = add_triangle(mesh, 0, 1, 2);
  add_ghosts(mesh);

  std::vector<HalfedgeId> facing;
  for (VertexId v = 3; v < sites.size(); ++v) {
    const WalkEnd end = stochastic_walk(kernel, mesh, points, start, points[v]);
    start = end.edge;
    if (const VertexId same = corner_at(mesh, points, end.edge, points[v]); same != none) {
      sites.ids[same] = std::min(sites.ids[same], sites.ids[v]);
      continue;
    }
    split(mesh, end.outside ? mesh.twin[end.edge] : end.edge, v, facing);
    flip_around(kernel, mesh, points, v, facing);
  }
  return mesh;
}

}  // namespace

Mesh triangulate(Points points, const Options& options) {
  check_points(points);
  Sites sites = ordered_sites(points, options.order);
  if (!move_triangle_to_front(sites)) return {};
  Mesh mesh = with_kernel(options.counters, [&](auto kernel) { return insert_all(kernel, sites); });
  finish(mesh, sites.ids);
  return mesh;
}

}  // namespace tinbench::lawson
