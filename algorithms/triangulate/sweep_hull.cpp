#include "algorithms/triangulate/sweep_hull.hpp"

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/key_sort.hpp"
#include "algorithms/core/sites.hpp"
#include "algorithms/triangulate/middle.hpp"

namespace tinbench::sweep_hull {
namespace {

/// The distinct points by their exact distance from `centre`, so that each one lies strictly
/// outside the hull of those before it.
Sites sorted_by_distance(Points points, Point centre) {
  Sites sites = ordered_sites(points, Order::input);
  sort_by_key(
      sites.ids, [&](VertexId id) { return squared_length(points[id] - centre); }, std::less<>());
  for (VertexId i = 0; i < sites.size(); ++i) sites.points[i] = points[sites.ids[i]];

  // Rounding can have misplaced a point only within a run of nearly equal distances.
  const auto distance = [&](VertexId i) { return squared_length(sites.points[i] - centre); };
  for (VertexId begin = 0, end = 1; begin < sites.size(); begin = end++) {
    while (end < sites.size() && distance(end) <= distance(end - 1) * (1 + 16 * roundoff)) ++end;
    if (end - begin == 1) continue;
    std::sort(sites.ids.begin() + begin, sites.ids.begin() + end, [&](VertexId a, VertexId b) {
      const int order = compare_lengths(points[a], centre, points[b], centre);
      return order != 0 ? order < 0 : points[a] < points[b];
    });
    for (VertexId i = begin; i < end; ++i) sites.points[i] = points[sites.ids[i]];
  }
  drop_adjacent_repeats(sites);
  return sites;
}

template <class Kernel>
class Sweep {
 public:
  Sweep(Kernel kernel, Points points, Point centre)
      : kernel_(kernel),
        points_(points),
        centre_(centre),
        hull_(points.size()),
        by_angle_(static_cast<std::size_t>(2 * std::sqrt(points.size())) + 1, 0) {}

  Mesh run() && {
    resize_triangles(mesh_, 2 * points_.size());
    add(0, 1, 2);
    for (VertexId v = 0; v < 3; ++v) {
      mesh_.twin[v] = none;
      hull_[v] = {(v + 2) % 3, (v + 1) % 3, v};
    }
    for (VertexId v = 3; v < points_.size(); ++v) extend_to(v);
    resize_triangles(mesh_, end_ / 3);
    return std::move(mesh_);
  }

 private:
  /// A hull vertex in a counter-clockwise ring. Once it is covered, `edge` is none and `before`
  /// leads towards the vertex that covered it.
  struct HullVertex {
    VertexId before;
    VertexId after;
    HalfedgeId edge;
  };

  HalfedgeId add(VertexId a, VertexId b, VertexId c) {
    set_corners(mesh_, end_, a, b, c);
    return std::exchange(end_, end_ + 3);
  }

  VertexId& bucket(Point p) {
    return by_angle_[static_cast<std::size_t>(pseudo_angle(p - centre_) *
                                              static_cast<double>(by_angle_.size() - 1))];
  }

  [[nodiscard]] bool sees_edge_from(VertexId a, Point p) const {
    return kernel_.orientation(points_[a], points_[hull_[a].after], p) < 0;
  }

  /// Searches both ways from a hull vertex in about the same direction.
  [[nodiscard]] VertexId visible_edge(VertexId hint, Point p) const {
    while (hull_[hint].edge == none) hint = hull_[hint].before;
    for (VertexId ahead = hint, back = hint;; ahead = hull_[ahead].after) {
      kernel_.count(&Counters::walk_steps);
      if (sees_edge_from(ahead, p)) return ahead;
      back = hull_[back].before;
      if (sees_edge_from(back, p)) return back;
    }
  }

  void extend_to(VertexId v) {
    const Point p = points_[v];
    VertexId& hint = bucket(p);
    VertexId first = visible_edge(std::exchange(hint, v), p);
    while (sees_edge_from(hull_[first].before, p)) first = hull_[first].before;

    VertexId a = first;
    hull_[v] = {first, none, none};
    do {
      const VertexId b = hull_[a].after;
      const HalfedgeId h = add(b, a, v);
      link(mesh_, h, hull_[a].edge);
      link(mesh_, h + 1, hull_[v].edge);
      mesh_.twin[h + 2] = none;
      hull_[a].edge = a == first ? h + 1 : none;
      if (a != first) hull_[a].before = v;
      hull_[v].edge = h + 2;
      legalise(h, p);
      a = b;
    } while (a != first && sees_edge_from(a, p));
    hull_[first].after = v;
    hull_[v].after = a;
    hull_[a].before = v;
  }

  /// Flips outwards from h, which faces p.
  void legalise(HalfedgeId h, Point p) {
    while (true) {
      const HalfedgeId g = mesh_.twin[h];
      if (g != none && kernel_.in_circle(points_[mesh_.origin[g]], points_[mesh_.origin[h]],
                                         points_[mesh_.apex(g)], p)) {
        flip(mesh_, h);
        kernel_.count(&Counters::flips);
        kernel_.count(&Counters::edges_replaced);
        if (mesh_.twin[h] == none) hull_[mesh_.origin[h]].edge = h;
        if (mesh_.twin[g] == none) hull_[mesh_.origin[g]].edge = g;
        suspects_.push_back(next(g));
      } else if (suspects_.empty()) {
        return;
      } else {
        h = suspects_.back();
        suspects_.pop_back();
      }
    }
  }

  Kernel kernel_;
  Points points_;
  Point centre_;
  Buffer<HullVertex> hull_;
  std::vector<VertexId> by_angle_;  ///< The latest vertex in each direction from the centre.
  std::vector<HalfedgeId> suspects_;
  Mesh mesh_;
  HalfedgeId end_ = 0;
};

}  // namespace

Mesh triangulate(Points points, const Options& options) {
  check_points(points);
  if (points.empty()) return {};
  const Point centre = middle_point(points);
  Sites sites = sorted_by_distance(points, centre);
  if (!move_triangle_to_front(sites)) return {};
  Mesh mesh = with_kernel(options.counters,
                          [&](auto kernel) { return Sweep(kernel, sites.points, centre).run(); });
  finish(mesh, sites.ids);
  return mesh;
}

}  // namespace tinbench::sweep_hull
