#include "algorithms/triangulate/lawson.hpp"

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/walk.hpp"

namespace tinbench::lawson {
namespace {

/// The corner of h's triangle that lies at p, or none.
VertexId corner_at(const Mesh& mesh, const Point* points, HalfedgeId h, Point p) {
  for (const VertexId v : {mesh.origin[h], mesh.target(h), mesh.apex(h)}) {
    if (points[v] == p) return v;
  }
  return none;
}

/// Splits a triangle in three at v, and lists the half-edges that face v. If v is on an edge, one
/// part is flat; v is then inside the circle beyond that edge, so a flip removes it.
void split(Mesh& mesh, HalfedgeId h, VertexId v, std::vector<HalfedgeId>& facing) {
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
