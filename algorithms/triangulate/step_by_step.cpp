#include "algorithms/triangulate/step_by_step.hpp"

#include "algorithms/core/circumcircle.hpp"
#include "algorithms/core/kd_tree.hpp"
#include "algorithms/core/sites.hpp"

namespace tinbench::step_by_step {
namespace {

template <class Kernel>
class Builder {
 public:
  Builder(Kernel kernel, Points points)
      : kernel_(kernel), points_(points), tree_(points), first_open_(points.size(), none) {
    reserve_triangles(mesh_, 2 * points.size());
    next_open_.reserve(6 * points.size());
  }

  Mesh run() && {
    // A point and its nearest neighbour always share a Delaunay edge.
    VertexId nearest = 1;
    for (VertexId v = 2; v < points_.size(); ++v) {
      if (compare_lengths(points_[v], points_[0], points_[nearest], points_[0]) < 0) nearest = v;
    }
    if (!build_on(0, nearest)) build_on(nearest, 0);
    // The mesh itself is the queue of edges to process.
    for (HalfedgeId h = 0; h < mesh_.halfedge_count(); ++h) {
      if (mesh_.twin[h] == none) build_on(mesh_.target(h), mesh_.origin[h]);
    }
    return std::move(mesh_);
  }

 private:
  /// The point left of the edge whose circle with it is empty; none on the hull. The circle of the
  /// best point so far bounds the search.
  [[nodiscard]] VertexId find_apex(Point a, Point b) const {
    Site best{a, none};
    Point centre = a;
    double reach = Box::infinity;
    tree_.search(
        Point{(a.x + b.x) / 2, (a.y + b.y) / 2},
        [&](const Box& box) {
          const Point leftmost{b.y > a.y ? box.low.x : box.high.x,
                               b.x > a.x ? box.high.y : box.low.y};
          return squared_distance(box, centre) <= reach && kernel_.orientation(a, b, leftmost) > 0;
        },
        [&](const Site& site) {
          if (squared_length(site.point - centre) > reach) return;
          if (kernel_.orientation(a, b, site.point) <= 0) return;
          if (best.id != none && !kernel_.in_circle(a, b, best.point, site.point)) return;
          best = site;
          const Circle circle = circumcircle(a, b, site.point);
          centre = circle.centre;
          reach = (circle.radius + circle.slack) * (circle.radius + circle.slack);
        });
    return best.id;
  }

  bool build_on(VertexId a, VertexId b) {
    const VertexId c = find_apex(points_[a], points_[b]);
    if (c == none) return false;
    const HalfedgeId first = add_triangle(mesh_, a, b, c);
    next_open_.resize(mesh_.origin.size());
    for (HalfedgeId h = first; h < first + 3; ++h) link_or_open(h);
    return true;
  }

  void link_or_open(HalfedgeId h) {
    HalfedgeId* open = &first_open_[mesh_.target(h)];
    while (*open != none && mesh_.target(*open) != mesh_.origin[h]) open = &next_open_[*open];
    if (*open != none) {
      link(mesh_, h, std::exchange(*open, next_open_[*open]));
    } else {
      next_open_[h] = std::exchange(first_open_[mesh_.origin[h]], h);
    }
  }

  Kernel kernel_;
  Points points_;
  KdTree tree_;
  Mesh mesh_;
  Buffer<HalfedgeId> first_open_;  ///< Per vertex: a list of the half-edges from it with no twin.
  Buffer<HalfedgeId> next_open_;
};

}  // namespace

Mesh triangulate(Points points, const Options& options) {
  check_points(points);
  const Sites sites = sorted_distinct_sites(points);
  if (sites.size() < 3) return {};
  Mesh mesh = with_kernel(options.counters,
                          [&](auto kernel) { return Builder(kernel, sites.points).run(); });
  finish(mesh, sites.ids);
  return mesh;
}

}  // namespace tinbench::step_by_step
