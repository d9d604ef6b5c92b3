#pragma once

#include "algorithms/core/median_split.hpp"
#include "algorithms/core/predicates.hpp"

namespace tinbench {

/// Guibas and Stolfi's merge of two Delaunay triangulations, over a TriangleStore or a
/// QuadEdgeStore. `position(v)` gives a vertex's coordinates.
template <class Kernel, class Store, class Position>
class HullMerger {
 public:
  using Edge = std::uint32_t;

  HullMerger(Kernel kernel, Store& store, Position position)
      : kernel_(kernel), store_(store), position_(position) {}

  /// Merges two pieces, each given by a boundary edge, and returns a boundary edge of the result.
  /// Requires: along `axis`, every vertex of `left` precedes every vertex of `right`.
  Edge merge(Edge left, Edge right, Axis axis, std::uint32_t gap) {
    Edge base = bridge_lower_tangent(extreme<true>(left, axis), extreme<false>(right, axis), gap);
    Point l = from(base);
    Point r = to(base);
    while (true) {
      Edge left_edge = store_.before(base);
      Point left_top = from(left_edge);
      const bool left_valid = kernel_.orientation(l, r, left_top) > 0;
      while (left_valid && peel_if_doomed(left_edge, l, r, left_top))
        left_edge = store_.before(base);

      Edge right_edge = store_.after(base);
      Point right_top = to(right_edge);
      const bool right_valid = kernel_.orientation(l, r, right_top) > 0;
      while (right_valid && peel_if_doomed(right_edge, l, r, right_top)) {
        right_edge = store_.after(base);
      }

      if (!left_valid && !right_valid) return base;
      if (!left_valid || (right_valid && kernel_.in_circle(l, r, left_top, right_top))) {
        base = store_.close(base);
        r = right_top;
      } else {
        base = store_.close(left_edge);
        l = left_top;
      }
    }
  }

 private:
  [[nodiscard]] Point from(Edge e) const { return position_(store_.origin(e)); }
  [[nodiscard]] Point to(Edge e) const { return position_(store_.target(e)); }

  /// The boundary edge into the piece's last (or first) vertex. A convex boundary has one of each.
  template <bool Last>
  [[nodiscard]] Edge extreme(Edge e, Axis axis) const {
    const auto climbs = [&](Edge edge) { return precedes(from(edge), to(edge), axis) == Last; };
    if (climbs(e)) {
      for (Edge ahead = store_.after(e); climbs(ahead); ahead = store_.after(ahead)) e = ahead;
    } else {
      while (!climbs(e)) e = store_.before(e);
    }
    return e;
  }

  Edge bridge_lower_tangent(Edge into_left, Edge into_right, std::uint32_t gap) {
    while (true) {
      const Edge out_of_left = store_.after(into_left);
      if (kernel_.orientation(to(into_left), to(out_of_left), to(into_right)) > 0) {
        into_left = out_of_left;
      } else if (kernel_.orientation(from(into_right), to(into_right), to(into_left)) > 0) {
        into_right = store_.before(into_right);
      } else {
        return store_.bridge(gap, into_left, into_right);
      }
    }
  }

  /// Removes the candidate edge up to `top` if the vertex behind it is a better candidate.
  bool peel_if_doomed(Edge edge, Point l, Point r, Point& top) {
    const VertexId behind = store_.behind(edge);
    if (behind == ghost || !kernel_.in_circle(l, r, top, position_(behind))) return false;
    top = position_(behind);
    store_.peel(edge);
    kernel_.count(&Counters::edges_replaced);
    return true;
  }

  Kernel kernel_;
  Store& store_;
  Position position_;
};

}  // namespace tinbench
