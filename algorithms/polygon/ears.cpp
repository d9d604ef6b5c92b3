// Rings that are simple, apart and properly nested wind once around the polygon and not around
// anything else. So any triangles that all turn left, and have those rings as their boundary, are
// right.
#include "algorithms/polygon/ears.hpp"

#include "algorithms/core/dispatch.hpp"
#include "algorithms/polygon/boxes.hpp"
#include "algorithms/polygon/edge_tree.hpp"

namespace tinbench {
namespace {

class EarClipper {
 public:
  EarClipper(Points points, const Box& box)
      : points_(points),
        tree_(points.size(), box),
        patience_(static_cast<std::ptrdiff_t>(tuning.ear_patience * points.size())) {}

  /// Leaves out each vertex that repeats the one before. False if a ring has no area or doubles
  /// back.
  bool link_rings(std::span<const VertexId> starts) {
    corners_.reserve(points_.size() + 2 * starts.size());
    for (std::size_t k = 0; k < starts.size(); ++k) {
      auto end = static_cast<VertexId>(k + 1 < starts.size() ? starts[k + 1] : points_.size());
      while (end > starts[k] + 1 && points_[end - 1] == points_[starts[k]]) --end;
      const auto first = static_cast<std::uint32_t>(corners_.size());
      std::uint32_t last = first;
      for (VertexId v = starts[k]; v < end; ++v) {
        if (v > starts[k] && points_[v] == points_[v - 1]) continue;
        const auto i = static_cast<std::uint32_t>(corners_.size());
        corners_.push_back({points_[v], tree_.bounds_of(points_[v]), v, i - 1, i + 1});
        last = corners_[last].at < points_[v] ? i : last;
      }
      if (corners_.size() < first + 3) return false;
      corners_[first].before = static_cast<std::uint32_t>(corners_.size() - 1);
      corners_.back().after = first;
      rings_.push_back({first, static_cast<std::uint32_t>(corners_.size()), last});
    }
    given_ = static_cast<std::uint32_t>(corners_.size());
    for (std::uint32_t i = 0; i < points_.size(); ++i)
      tree_.set(i, i < given_ ? box_of_edge(i) : EdgeTree::nothing);
    tree_.build();
    return true;
  }

  /// Whether no two edges meet, but for neighbours at their common end.
  bool edges_are_apart() {
    for (std::size_t leaf = 0; leaf * EdgeTree::fan < given_; ++leaf) {
      const auto meets_leaf = [&](std::size_t other) {
        near_leaves_.push_back(static_cast<std::uint32_t>(other));
        if (other < leaf) return false;
        for (std::uint32_t own = tree_.in_leaf(leaf, tree_.around_leaf(other)); own != 0;
             own &= own - 1) {
          const auto i = static_cast<std::uint32_t>(leaf * EdgeTree::fan + std::countr_zero(own));
          if (meets_later_edge(i, other)) return true;
        }
        return --patience_ < 0;
      };
      if (tree_.any_leaf(tree_.around_leaf(leaf), meets_leaf)) return false;
      near_starts_.push_back(static_cast<std::uint32_t>(near_leaves_.size()));
    }
    return true;
  }

  /// Links the ring that reaches furthest counter-clockwise, and the others clockwise. False if one
  /// doubles back.
  bool orient() {
    std::ranges::sort(rings_,
                      [&](const Ring& a, const Ring& b) { return at(b.last) < at(a.last); });
    blocking_.assign(points_.size() / EdgeTree::fan + 1, 0);
    for (const Ring& ring : rings_) {
      const bool is_reversed = (turn_at(ring.last) > 0) != (&ring == rings_.data());
      for (std::uint32_t i = ring.begin; i < ring.end; ++i) {
        Corner& corner = corners_[i];
        if (is_reversed) std::swap(corner.before, corner.after);
        const int turn = turn_at(i);
        if (turn == 0 && !is_between(at(corner.before), at(corner.after), corner.at)) return false;
        blocking_[i / EdgeTree::fan] |= (turn <= 0 ? 1U : 0U) << i % EdgeTree::fan;
      }
    }
    return true;
  }

  /// Every vertex beyond a hole's last is on a ring that was joined before it.
  bool bridge_holes() {
    return std::ranges::all_of(std::span(rings_).subspan(1),
                               [&](const Ring& hole) { return bridge_from(hole.last); });
  }

  /// In rounds, none of which cuts two neighbours, so that no fans form.
  bool clip_ears(Mesh& mesh) {
    resize_triangles(mesh, corners_.size() - 2);
    Buffer<std::uint32_t> queue(3 * corners_.size() + 1);
    std::size_t end = 0;
    for (std::uint32_t i = 0; i < corners_.size(); ++i) {
      queue[corners_[i].place = end] = i;
      const bool is_convex =
          i >= given_ || corners_[i].is_bridged ? turn_at(i) > 0 : !is_blocking(i);
      end += is_convex ? 1 : 0;
      if (end == corners_[i].place) corners_[i].place = none;
    }
    HalfedgeId h = 0;
    for (std::size_t place = 0; h < mesh.halfedge_count(); ++place) {
      if (place == end) return false;   // Only a guard: a simple polygon always has an ear.
      if (patience_ < 0) return false;  // Fallback: ears are slow to find.
      const std::uint32_t b = queue[place];
      if (corners_[b].place != place || !is_ear(b)) continue;
      cut(b, mesh, h);
      h += 3;
      for (const std::uint32_t v : {corners_[b].before, corners_[b].after}) {
        const bool is_convex = turn_at(v) > 0;
        corners_[v].place = is_convex ? end : none;
        queue[end] = v;
        end += is_convex ? 1 : 0;
        if (!corners_[v].is_bridged)
          blocking_[v / EdgeTree::fan] &= ~((is_convex ? 1U : 0U) << v % EdgeTree::fan);
      }
    }
    return true;
  }

  bool flip_to_delaunay(Mesh& mesh) {
    flip_until_stable(mesh, [&](HalfedgeId h) {
      const HalfedgeId g = mesh.twin[h];
      return in_circle(points_[mesh.origin[h]], points_[mesh.origin[g]], points_[mesh.apex(h)],
                       points_[mesh.apex(g)]) &&
             --patience_ >= 0;
    });
    return patience_ >= 0;
  }

 private:
  struct Corner {
    Point at;
    EdgeTree::Bounds bounds;
    VertexId vertex;
    std::uint32_t before;
    std::uint32_t after;
    HalfedgeId beyond = none;  ///< The twin of the edge that leaves it.
    std::uint32_t across =
        none;  ///< If that edge is a bridge, the corner that the other side leaves.
    std::uint32_t copy = none;   ///< The next corner that bridges have made at its position.
    std::uint32_t place = none;  ///< In the queue of possible ears.
    bool is_bridged = false;
  };

  struct Ring {
    std::uint32_t begin;
    std::uint32_t end;
    std::uint32_t last;  ///< In lexicographic order.
  };

  [[nodiscard]] Point at(std::uint32_t i) const { return corners_[i].at; }
  [[nodiscard]] int turn_at(std::uint32_t i) const {
    return orientation(at(corners_[i].before), at(i), at(corners_[i].after));
  }
  [[nodiscard]] bool is_blocking(std::uint32_t i) const {
    return (blocking_[i / EdgeTree::fan] >> i % EdgeTree::fan & 1) != 0;
  }
  [[nodiscard]] EdgeTree::Bounds box_of_edge(std::uint32_t i) const {
    return EdgeTree::joined(corners_[i].bounds, corners_[corners_[i].after].bounds);
  }

  /// segments_meet(), for boxes that may meet only when rounded.
  static bool touch(Point a, Point b, Point c, Point d) {
    return segments_meet(a, b, c, d) && !(std::max(a, b) < std::min(c, d)) &&
           !(std::max(c, d) < std::min(a, b));
  }

  bool meets_later_edge(std::uint32_t i, std::size_t leaf) {
    const auto first = static_cast<std::uint32_t>(leaf * EdgeTree::fan);
    const std::uint32_t next = corners_[i].after;
    std::uint32_t near = tree_.in_leaf(leaf, box_of_edge(i));
    near &= ~0U << (std::max(std::max(i, next) + 1, first) - first);
    for (; near != 0; near &= near - 1) {
      const std::uint32_t j = first + std::countr_zero(near);
      --patience_;
      if (corners_[j].after != i && touch(at(i), at(next), at(j), at(corners_[j].after)))
        return true;
    }
    return false;
  }

  /// Whether the polygon's inside, at a corner, opens strictly towards p.
  [[nodiscard]] bool opens_towards(std::uint32_t i, Point p) const {
    const bool first = orientation(at(corners_[i].before), at(i), p) > 0;
    const bool second = orientation(at(i), at(corners_[i].after), p) > 0;
    return turn_at(i) > 0 ? first && second : first || second;
  }

  /// Calls visit(i) for the given corners whose edges are near the box, until it returns true.
  template <class Visit>
  bool any_edge(EdgeTree::Bounds box, const Visit& visit) {
    return tree_.any_leaf(box, [&](std::size_t leaf) {
      for (std::uint32_t near = tree_.in_leaf(leaf, box); near != 0; near &= near - 1) {
        if (--patience_ < 0 ||
            visit(static_cast<std::uint32_t>(leaf * EdgeTree::fan + std::countr_zero(near))))
          return true;
      }
      return false;
    });
  }

  /// The other end of a given corner's edge, as the ring was given.
  [[nodiscard]] std::uint32_t onward(std::uint32_t i) const { return onward_[i]; }

  bool is_clear(std::uint32_t from, std::uint32_t to) {
    const Point a = at(from);
    const Point b = at(to);
    const auto blocks = [&](Point c, Point d) {
      return c != a && c != b && d != a && d != b && touch(a, b, c, d);
    };
    patience_ -= std::ssize(bridges_) / 8;
    return std::ranges::none_of(bridges_,
                                [&](const auto& other) {
                                  return other[0].x <= b.x && blocks(other[0], other[1]);
                                }) &&
           !any_edge(EdgeTree::joined(corners_[from].bounds, corners_[to].bounds),
                     [&](std::uint32_t i) { return blocks(at(i), at(onward(i))); });
  }

  /// Tries the vertices beyond it in ever larger boxes, the nearest first.
  bool bridge_from(std::uint32_t from) {
    constexpr std::size_t most_tries = 16;
    if (onward_.empty()) {
      onward_.resize(given_);
      for (const Ring& ring : rings_) {
        for (std::uint32_t i = ring.begin; i < ring.end; ++i)
          onward_[i] = i + 1 < ring.end ? i + 1 : ring.begin;
      }
    }
    const Point p = at(from);
    std::vector<std::pair<double, std::uint32_t>> found;
    const EdgeTree::Bounds edge =
        EdgeTree::joined(corners_[from].bounds, corners_[onward(from)].bounds);
    for (int wanted = 2 - 2 * (edge[0] + edge[1] + edge[2] + edge[3]), last = 0;
         last < EdgeTree::reach && patience_ >= 0; wanted *= 4) {
      const auto reach = static_cast<std::int16_t>(last = std::min<int>(wanted, EdgeTree::reach));
      found.clear();
      any_edge(corners_[from].bounds - EdgeTree::Bounds{0, reach, reach, reach},
               [&](std::uint32_t i) {
                 if (p < at(i)) found.emplace_back(squared_length(at(i) - p), i);
                 return false;
               });
      const auto tried =
          found.begin() + static_cast<std::ptrdiff_t>(std::min(found.size(), most_tries));
      std::partial_sort(found.begin(), tried, found.end());
      for (auto each = found.begin(); each != tried; ++each) {
        std::uint32_t to = each->second;
        while (to != none && !opens_towards(to, p)) to = corners_[to].copy;
        if (to == none || !is_clear(from, to)) continue;
        splice(from, to);
        return true;
      }
    }
    return false;  // Fallback: the ring is no hole, or no bridge to it is near.
  }

  /// The ring then runs from `to` over the bridge, around the hole, and back.
  void splice(std::uint32_t from, std::uint32_t to) {
    const auto doubled = [&](std::uint32_t i) {
      corners_[i].is_bridged = true;
      if (i < given_) blocking_[i / EdgeTree::fan] |= 1U << i % EdgeTree::fan;
      corners_.push_back(corners_[i]);
      return corners_[i].copy = static_cast<std::uint32_t>(corners_.size() - 1);
    };
    const std::uint32_t from_again = doubled(from);
    const std::uint32_t to_again = doubled(to);
    if (corners_[to].across != none) corners_[corners_[to].across].across = to_again;
    for (const auto& [a, b] : {std::pair(corners_[from].before, from_again),
                               {to_again, corners_[to].after},
                               {to, from},
                               {from_again, to_again}}) {
      corners_[a].after = b;
      corners_[b].before = a;
    }
    corners_[to].across = from_again;
    corners_[from_again].across = to;
    bridges_.push_back({at(from), at(to)});
  }

  /// If any vertex is in the triangle, then one that is not convex is.
  bool is_ear(std::uint32_t b) {
    const Corner& tip = corners_[b];
    const Corner& first = corners_[tip.before];
    const Corner& last = corners_[tip.after];
    const EdgeTree::Bounds box =
        EdgeTree::joined(EdgeTree::joined(first.bounds, last.bounds), tip.bounds);
    const auto is_blocked_in = [&](std::size_t leaf) {
      --patience_;
      std::uint32_t near = tree_.in_leaf(leaf, box) & blocking_[leaf];
      for (const std::uint32_t end : {tip.before, tip.after})
        near &= ~((end / EdgeTree::fan == leaf ? 1U : 0U) << end % EdgeTree::fan);
      for (; near != 0; near &= near - 1) {
        const Corner& other = corners_[leaf * EdgeTree::fan + std::countr_zero(near)];
        --patience_;
        if (is_in_triangle(first.at, tip.at, last.at, other.at) && other.vertex != first.vertex &&
            other.vertex != tip.vertex && other.vertex != last.vertex)
          return true;
      }
      return false;
    };
    // An ear among the corners of one leaf is within its box, and needs no search.
    const std::uint32_t own = std::min({tip.before, b, tip.after}) / EdgeTree::fan;
    if (std::max({tip.before, b, tip.after}) >= std::min((own + 1) * EdgeTree::fan, given_))
      return !tree_.any_leaf(box, is_blocked_in);
    return std::none_of(&near_leaves_[near_starts_[own]],
                        near_leaves_.data() + near_starts_[own + 1], is_blocked_in);
  }

  /// Makes h the half-edge along the edge that leaves a corner.
  void attach(Corner& corner, Mesh& mesh, HalfedgeId h) {
    link(mesh, h, corner.beyond);
    if (corner.across == none) return;
    Corner& other = corners_[std::exchange(corner.across, none)];
    other.beyond = h;

    other.across = none;
  }

  void cut(std::uint32_t b, Mesh& mesh, HalfedgeId h) {
    Corner& tip = corners_[b];
    Corner& first = corners_[tip.before];
    Corner& last = corners_[tip.after];
    set_corners(mesh, h, first.vertex, tip.vertex, last.vertex);
    attach(first, mesh, h);
    attach(tip, mesh, h + 1);
    mesh.twin[h + 2] = none;
    if (last.after == tip.before) attach(last, mesh, h + 2);
    first.beyond = h + 2;
    first.after = tip.after;
    last.before = tip.before;
  }

  Points points_;
  EdgeTree tree_;  ///< Of the edges that leave the given corners.
  std::ptrdiff_t patience_;
  Buffer<Corner> corners_;  ///< Those of the rings, and then the copies that bridges make.
  std::uint32_t given_ = 0;
  std::vector<Ring> rings_;
  Buffer<std::uint16_t>
      blocking_;  ///< For each leaf of the tree, its corners that may be in an ear.
  // For each leaf, those that meet its box.
  Buffer<std::uint32_t> near_leaves_;
  Buffer<std::uint32_t> near_starts_{0};
  Buffer<std::uint32_t> onward_;

  std::vector<std::array<Point, 2>> bridges_;
};

}  // namespace

bool triangulate_by_ears(Points points, std::span<const VertexId> ring_starts, Mesh& mesh) {
  return with_best_instructions([&] {
    EarClipper clipper(points, bounding_box(points));
    return clipper.link_rings(ring_starts) && clipper.edges_are_apart() && clipper.orient() &&
           clipper.bridge_holes() && clipper.clip_ears(mesh) && clipper.flip_to_delaunay(mesh);
  });
}

}  // namespace tinbench
