#include "algorithms/triangulate/bourke.hpp"

#include "algorithms/core/circumcircle.hpp"
#include "algorithms/core/conflict.hpp"
#include "algorithms/core/sites.hpp"

namespace tinbench::bourke {
namespace {

/// A triangle that later points may still destroy, with safe bounds on its circle.
struct OpenTriangle {
  Point centre;
  double squared_reach;
  double right_end;
  Corners corners;
};

template <class Kernel>
class Builder {
 public:
  Builder(Kernel kernel, Points points) : kernel_(kernel), points_(points) {}

  /// Requires: sorted by x, but for the first three points, which turn counter-clockwise.
  Mesh run() && {
    reserve_triangles(mesh_, 2 * points_.size());
    open_ = {opened({0, 1, 2}), opened({1, 0, ghost}), opened({2, 1, ghost}),
             opened({0, 2, ghost})};
    for (VertexId v = 3; v < points_.size(); ++v) {
      remove_conflicts(points_[v]);
      join_rim_to(v);
    }
    for (const OpenTriangle& triangle : open_) set_aside(triangle.corners);
    connect_twins(mesh_, points_.size());
    return std::move(mesh_);
  }

 private:
  static bool has_ghost(Corners t) { return t.a == ghost || t.b == ghost || t.c == ghost; }

  [[nodiscard]] OpenTriangle opened(Corners t) const {
    if (has_ghost(t)) return {{0, 0}, Box::infinity, Box::infinity, t};
    const Circle circle = circumcircle(points_[t.a], points_[t.b], points_[t.c]);
    const double reach = circle.radius + circle.slack;
    return {circle.centre, reach * reach, circle.centre.x + reach, t};
  }

  void set_aside(Corners t) {
    if (!has_ghost(t)) add_triangle(mesh_, t.a, t.b, t.c);
  }

  void remove_conflicts(Point p) {
    edges_.clear();
    for (std::size_t i = 0; i < open_.size();) {
      const OpenTriangle& triangle = open_[i];
      const Corners t = triangle.corners;
      if (triangle.right_end < p.x) {
        set_aside(t);
      } else if (squared_length(p - triangle.centre) > triangle.squared_reach) {
        kernel_.count(&Counters::circle_tests);
        ++i;
        continue;
      } else if (in_conflict(kernel_, points_.data(), t, p)) {
        edges_.insert(edges_.end(), {{t.a, t.b}, {t.b, t.c}, {t.c, t.a}});
      } else {
        ++i;
        continue;
      }
      open_[i] = open_.back();
      open_.pop_back();
    }
  }

  /// Edges listed in both directions were inside the cavity; the others are its cavity boundary.
  void join_rim_to(VertexId v) {
    std::ranges::sort(edges_);
    for (const auto& [a, b] : edges_) {
      if (!std::ranges::binary_search(edges_, std::pair(b, a))) {
        open_.push_back(opened({a, b, v}));
      } else if (a < b) {
        kernel_.count(&Counters::edges_replaced);
      }
    }
  }

  Kernel kernel_;
  Points points_;
  std::vector<OpenTriangle> open_;
  std::vector<std::pair<VertexId, VertexId>> edges_;
  Mesh mesh_;
};

}  // namespace

Mesh triangulate(Points points, const Options& options) {
  check_points(points);
  Sites sites = sorted_distinct_sites(points);
  if (!move_triangle_to_front(sites)) return {};
  Mesh mesh = with_kernel(options.counters,
                          [&](auto kernel) { return Builder(kernel, sites.points).run(); });
  finish(mesh, sites.ids);
  return mesh;
}

}  // namespace tinbench::bourke
