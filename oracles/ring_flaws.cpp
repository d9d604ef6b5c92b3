#include "oracles/ring_flaws.hpp"

#include <map>
#include <set>

#include "oracles/triangle_tree.hpp"

namespace tinbench::oracle {
namespace {

/// Whether p is strictly within the angle at `apex` that turns left from a to b.
bool is_in_wedge(Point apex, Point a, Point b, Point p) {
  const bool past_first = turn(apex, a, p) > 0;
  const bool before_last = turn(apex, b, p) < 0;
  return turn(apex, a, b) >= 0 ? past_first && before_last : past_first || before_last;
}

class RingSurvey {
 public:
  RingSurvey(Points points, std::span<const VertexId> starts) : points_(points) {
    const std::vector<Segment> all = edges_of_rings(points.size(), starts);
    for (std::size_t ring = 0; ring < starts.size(); ++ring) {
      const std::size_t first = edges_.size();
      for (VertexId v = starts[ring];
           v < (ring + 1 < starts.size() ? starts[ring + 1] : all.size()); ++v) {
        if (points[v] == points[all[v].b]) {
          flaws_ |= touching;
        } else {
          edges_.push_back({points[v], points[all[v].b], ring, edges_.size() + 1});
          add_triangle(flat_, v, all[v].b, all[v].b);
        }
      }
      if (edges_.size() < first + 3) flaws_ |= touching | crossing;
      if (edges_.size() > first) edges_.back().next = first;
    }
  }

  unsigned run() && {
    const TriangleTree tree(flat_, points_);
    for (std::size_t i = 0; i < edges_.size() && (flaws_ & crossing) == 0; ++i) {
      tree.visit_along(edges_[i].from, edges_[i].to, 0, [&](TriangleId j) {
        if (j != i) compare(edges_[i], edges_[j]);
      });
    }
    if ((flaws_ & crossing) != 0) return touching | crossing;
    if (do_touches_close_a_loop() || !are_holes_in_first_ring(tree)) flaws_ |= several_parts;
    return flaws_;
  }

 private:
  struct Edge {
    Point from;
    Point to;
    std::size_t ring;
    std::size_t next;
  };

  static bool is_within(const Edge& e, Point p) {
    return std::min(e.from, e.to) < p && p < std::max(e.from, e.to);
  }

  /// Looks at how `own`, and the corner at its end, meet `other`.
  void compare(const Edge& own, const Edge& other) {
    const int from_side = turn(other.from, other.to, own.from);
    const int to_side = turn(other.from, other.to, own.to);
    const bool overlaps = from_side == 0 && to_side == 0 &&
                          std::max(std::min(own.from, own.to), std::min(other.from, other.to)) <
                              std::min(std::max(own.from, own.to), std::max(other.from, other.to));
    if (overlaps || (from_side * to_side < 0 &&
                     turn(own.from, own.to, other.from) * turn(own.from, own.to, other.to) < 0))
      flaws_ |= crossing;
    if (own.to != other.to && !(to_side == 0 && is_within(other, own.to))) return;
    flaws_ |= touching;
    touches_[own.to].insert({own.ring, other.ring});
    if (own.ring == other.ring) flaws_ |= several_parts;
    const Point onward = own.to == other.to ? edges_[other.next].to : other.to;
    if (is_in_wedge(own.to, other.from, onward, own.from) !=
        is_in_wedge(own.to, other.from, onward, edges_[own.next].to))
      flaws_ |= crossing;
  }

  /// Joins the rings that meet, as disjoint sets.
  [[nodiscard]] bool do_touches_close_a_loop() const {
    std::map<std::size_t, std::size_t> parent;
    const auto root = [&](std::size_t ring) {
      std::size_t top = ring;
      while (parent.contains(top)) top = parent[top];
      if (top != ring) parent[ring] = top;
      return top;
    };
    for (const auto& [position, rings] : touches_) {
      for (auto ring = std::next(rings.begin()); ring != rings.end(); ++ring) {
        const std::size_t first = root(*rings.begin());
        const std::size_t other = root(*ring);
        if (first == other) return true;
        parent[other] = first;
      }
    }
    return false;
  }

  /// Counts the edges of each ring above a point of each other ring.
  [[nodiscard]] bool are_holes_in_first_ring(const TriangleTree& tree) const {
    std::map<std::size_t, Point> witnesses;
    for (const Edge& e : edges_) {
      if (!touches_.contains(e.to)) witnesses[e.ring] = e.to;
    }
    // Where every vertex touches, a place along an edge that is unlikely to serves.
    for (const Edge& e : edges_) witnesses.emplace(e.ring, e.from + 0.381966 * (e.to - e.from));
    const double top = bounding_box(points_).high.y;
    return std::ranges::all_of(witnesses, [&](const auto& witness) {
      const Point p = witness.second;
      std::set<std::size_t> around;
      tree.visit_along(p, {p.x, top}, 0, [&](TriangleId j) {
        const Edge& e = edges_[j];
        const bool ends_left = e.to.x < p.x;
        if (e.ring != witness.first && (e.from.x < p.x) != ends_left &&
            (turn(e.from, e.to, p) > 0) == ends_left && around.erase(e.ring) == 0)
          around.insert(e.ring);
      });
      return witness.first == 0 || around == std::set<std::size_t>{0};
    });
  }

  Points points_;
  std::vector<Edge> edges_;                         ///< Those that have a length.
  Mesh flat_;                                       ///< The same, as triangles with no area.
  std::map<Point, std::set<std::size_t>> touches_;  ///< The rings that meet there.
  unsigned flaws_ = 0;
};

}  // namespace

unsigned flaws_of_rings(Points points, std::span<const VertexId> ring_starts) {
  return RingSurvey(points, ring_starts).run();
}

std::vector<Segment> edges_of_rings(std::size_t point_count,
                                    std::span<const VertexId> ring_starts) {
  std::vector<Segment> edges;
  for (std::size_t ring = 0; ring < ring_starts.size(); ++ring) {
    const std::size_t end = ring + 1 < ring_starts.size() ? ring_starts[ring + 1] : point_count;
    for (VertexId v = ring_starts[ring]; v < end; ++v)
      edges.push_back({v, v + 1 < end ? v + 1 : ring_starts[ring]});
  }
  return edges;
}

}  // namespace tinbench::oracle
