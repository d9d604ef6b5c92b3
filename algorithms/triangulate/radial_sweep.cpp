#include "algorithms/triangulate/radial_sweep.hpp"

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/sites.hpp"
#include "algorithms/triangulate/middle.hpp"
#include "algorithms/triangulate/triangle_store.hpp"

namespace tinbench::radial_sweep {
namespace {

/// Whether a and b, neither at the centre, lie on one ray from it.
template <class Kernel>
bool share_ray(const Kernel& kernel, Point centre, Point a, Point b) {
  return (centre < a) == (centre < b) && kernel.orientation(centre, a, b) == 0;
}

/// The centre first, then the other distinct points clockwise around it, nearer ones first.
template <class Kernel>
Sites sorted_by_angle(const Kernel& kernel, Points points) {
  Sites sites = sorted_distinct_sites(points);
  const Point centre = middle_point(sites.points);
  std::ranges::sort(sites.ids, [&](VertexId i, VertexId j) {
    const Point a = points[i];
    const Point b = points[j];
    if (a == centre || b == centre) return b != centre;
    if ((centre < a) != (centre < b)) return centre < a;
    const int turn = kernel.orientation(centre, a, b);
    return turn != 0 ? turn < 0 : is_between(centre, b, a);
  });
  for (VertexId i = 0; i < sites.size(); ++i) sites.points[i] = points[sites.ids[i]];
  return sites;
}

/// A triangulation of the hull, with ghosts: rays from the centre, a fan between them, and
/// triangles in the notches that remain.
template <class Kernel>
Mesh fan_and_notches(const Kernel& kernel, Points points) {
  Mesh mesh;
  resize_triangles(mesh, 2 * (points.size() - 1));
  TriangleStore store(mesh);
  const auto is_notch = [&](HalfedgeId e) {
    return kernel.orientation(points[store.origin(e)], points[store.target(e)],
                              points[store.target(store.after(e))]) > 0;
  };

  HalfedgeId outward = store.add_edge(0, 0, 1);
  std::vector<HalfedgeId> inward{mesh.twin[outward]};
  for (VertexId v = 2; v < points.size(); ++v) {
    const bool same_ray = share_ray(kernel, points[0], points[v - 1], points[v]);
    outward = store.attach(v - 1, same_ray ? outward : inward.back(), v);
    if (!same_ray) inward.push_back(mesh.twin[outward]);
  }
  for (const HalfedgeId e : inward) {
    if (is_notch(e)) store.close(e);
  }

  // Graham's scan, from the last point in x, which is certainly on the hull.
  const auto last =
      static_cast<VertexId>(std::ranges::max_element(points, std::less<>()) - points.begin());
  HalfedgeId e = inward.front();
  while (store.origin(e) != last) e = store.after(e);
  while (store.target(e) != last) {
    if (!is_notch(e)) {
      e = store.after(e);
    } else if (store.origin(store.close(e)) != last) {
      e = store.before(e);
    }
  }
  return mesh;
}

template <class Kernel>
Mesh build(const Kernel& kernel, Points input, Criterion criterion) {
  const Sites sites = sorted_by_angle(kernel, input);
  if (sites.size() < 3) return {};
  const Point* points = sites.points.data();
  Mesh mesh = fan_and_notches(kernel, sites.points);
  remove_ghosts(mesh);
  flip_until_stable(mesh, [&](HalfedgeId h) {
    const bool better = criterion == Criterion::delaunay
                            ? is_illegal(kernel, mesh, points, h)
                            : compare_lengths(points[mesh.apex(h)], points[mesh.apex(mesh.twin[h])],
                                              points[mesh.origin[h]], points[mesh.target(h)]) < 0 &&
                                  is_flippable(kernel, mesh, points, h);
    kernel.count(&Counters::flips, better ? 1 : 0);
    kernel.count(&Counters::edges_replaced, better ? 1 : 0);
    return better;
  });
  finish(mesh, sites.ids);
  return mesh;
}

}  // namespace

Mesh triangulate(Points points, const Options& options) {
  check_points(points);
  if (points.empty()) return {};
  return with_kernel(options.counters,
                     [&](auto kernel) { return build(kernel, points, options.criterion); });
}

}  // namespace tinbench::radial_sweep
