#pragma once

// Overlay without clipping: a triangle's outline is walked through the other TIN, and the crossings
// are linked into pieces. Every decision is exact. Ties go as if the triangle were shifted by
// (e, e * e) for a tiny e, so shared vertices and edges are no special case.
// All is inline, so that it can be compiled for the processor together with its caller.

#include "algorithms/core/predicates.hpp"
#include "algorithms/core/tuning.hpp"
#include "algorithms/measure/piece.hpp"

namespace tinbench::overlay {

/// Cuts the triangles of one TIN by the edges of another. Use one object for each thread.
class OutlineWalk {
 public:
  OutlineWalk(const Terrain& surface, const Terrain& base, double level);

  /// Prepares for the triangles from `begin` to `end`, each to be cut once. Their results do not
  /// depend on earlier ones.
  void start(TriangleId begin, TriangleId end);

  /// Calls take(piece) for each part of the surface's triangle t, measured from its first corner,
  /// with the surface's height over the base. Returns false, perhaps after some calls, if the
  /// base's boundary meets the triangle.
  template <class Take>
  bool cut(TriangleId t, const Take& take) {
    if (!walk_around(t)) return false;
    Piece piece;
    for (std::uint32_t first = 0; first < size_; ++first) {
      if (ring_[first].used && size_ > 3) continue;
      if (!trace(first, piece)) return false;
      take(piece);
      if (size_ == 3) break;
    }
    while (!enclosed_.empty()) {
      if (!take_enclosed(piece)) return false;
      take(piece);
    }
    return true;
  }

 private:
  /// A corner of the triangle, or a crossing from one of the base's triangles into the next.
  struct Node {
    Corner corner;
    HalfedgeId exit;  ///< none at a corner.
    HalfedgeId entry;
    bool used;  ///< No piece is left to start here.
  };

  struct Crossing {
    double share;  ///< The fraction of the way along the side.
    double depth;
    HalfedgeId exit;
    HalfedgeId entry;
  };

  /// The crossings of a side that has been walked from the neighbouring triangle.
  struct Walked {
    std::uint32_t begin = none;
    std::uint32_t end = none;
  };

  /// Where a vertex of the surface lies on the base.
  struct Footing {
    VertexId vertex = none;
    TriangleId triangle = none;
    double height = 0;
  };

  bool walk_around(TriangleId t);
  TriangleId find_triangle(Point p);
  Footing footing_of(VertexId v, TriangleId known);
  TriangleId add_side(std::uint32_t k, TriangleId start);
  bool follow(Corner from, Corner to, TriangleId start);
  bool trace(std::uint32_t first, Piece& piece);
  bool look_beyond(HalfedgeId h);
  bool take_enclosed(Piece& piece);
  [[nodiscard]] Corner base_corner(HalfedgeId h) const;
  [[nodiscard]] bool is_entry(HalfedgeId h) const;

  const Terrain& surface_;
  const Terrain& base_;
  double level_;
  std::vector<Footing> footings_;  ///< A cache, indexed by the low bits of the vertex.
  HalfedgeId hint_ = 0;
  HalfedgeId first_side_ = 0;
  std::vector<Walked> walked_;  ///< By half-edge, from first_side_.
  Buffer<Crossing> crossings_;

  TriangleId current_ = none;
  Triangle top_{};  ///< In absolute positions.
  std::vector<Node> ring_ = std::vector<Node>(64);
  std::uint32_t size_ = 0;
  Buffer<std::uint32_t> node_of_;  ///< By entry half-edge; stale unless that node agrees.
  Buffer<TriangleId> enclosed_by_;
  std::vector<TriangleId> enclosed_;  ///< The base's triangles that lie wholly inside, yet to take.
};

inline constexpr std::size_t footing_count = 16384;

/// Twice the signed area of a, b and p, good to ten digits; and the side of a to b that p is on.
struct Side {
  double area;
  bool left;
};

/// Which operand the symbolic perturbation moves: the point, or the line.
enum class Shifted { point, line };

[[gnu::noinline]] inline Side close_side(Point a, Point b, Point p, Shifted shifted) {
  // Fallback: a tie.
  if (const int sign = orientation(a, b, p); sign != 0) return {precise_cross(a, b, p), sign > 0};
  return {0, (a.y != b.y ? a.y > b.y : b.x > a.x) == (shifted == Shifted::point)};
}

inline Side side_of(Point a, Point b, Point p, Shifted shifted) {
  const Estimate estimate = estimate_cross(b - a, p - a);
  if (std::abs(estimate.value) > 1e10 * estimate.error) [[likely]]
    return {estimate.value, estimate.value > 0};
  return close_side(a, b, p, shifted);
}

/// Linear interpolation that is exact at both ends, and between equal heights.
inline double blend(double from, double to, double share) {
  return share == 1 ? to : from + share * (to - from);
}

inline OutlineWalk::OutlineWalk(const Terrain& surface, const Terrain& base, double level)
    : surface_(surface),
      base_(base),
      level_(level),
      footings_(footing_count),
      node_of_(base.mesh().halfedge_count(), 0),
      enclosed_by_(base.mesh().triangle_count(), none) {}

inline void OutlineWalk::start(TriangleId begin, TriangleId end) {
  first_side_ = 3 * begin;
  walked_.assign(3 * std::size_t{end - begin}, {});
  crossings_.clear();
  std::ranges::fill(footings_, Footing());
  hint_ = 0;
}

/// The base's triangle that holds p once it is shifted; none if the boundary is in the way.
inline TriangleId OutlineWalk::find_triangle(Point p) {
  const Mesh& mesh = base_.mesh();
  const Points points = base_.points();
  HalfedgeId h = base_.locate(p, hint_).edge;
  for (int inside = 0; h != none && inside < 3;) {
    const bool left =
        side_of(points[mesh.origin[h]], points[mesh.target(h)], p, Shifted::point).left;
    h = left ? next(h) : mesh.twin[h];
    inside = left ? inside + 1 : 0;
  }
  return h == none ? none : h / 3;
}

inline OutlineWalk::Footing OutlineWalk::footing_of(VertexId v, TriangleId known) {
  Footing& footing = footings_[v % footing_count];
  if (footing.vertex == v && (known == none || footing.triangle == known)) return footing;
  const Point p = surface_.points()[v];
  footing = {v, known != none ? known : find_triangle(p)};
  if (footing.triangle != none)
    footing.height = height_in(triangle_of(base_, footing.triangle, {0, 0}), p);
  return footing;
}

/// Appends the crossings of one side. False if it meets the boundary, or the hub of a fan.
inline bool OutlineWalk::follow(Corner from, Corner to, TriangleId start) {
  const VertexId* const origins = base_.mesh().origin.data();
  const HalfedgeId* const twins = base_.mesh().twin.data();
  const Point* const points = base_.points().data();
  const double* const heights = base_.heights().data();
  const auto side_at = [&](HalfedgeId h) {
    return side_of(from.p, to.p, points[origins[h]], Shifted::line);
  };

  // The way out of a triangle is the edge that runs from the side's right to its left. The ends
  // are kept in arrays by their side, since a branch on it would be a coin toss.
  const std::array sides{side_at(3 * start), side_at(3 * start + 1), side_at(3 * start + 2)};
  const auto is_left = [&](int i) { return static_cast<std::uint32_t>(sides[i].left); };
  const std::uint32_t k = (is_left(2) & ~is_left(1)) + 2 * (is_left(0) & ~is_left(2));
  HalfedgeId h = 3 * start + k;
  std::array ends{origins[h], origins[3 * start + next(k)]};
  std::array areas{sides[k].area, sides[next(k)].area};
  for (std::size_t ties = 0;;) {
    const Point a = points[ends[0]];
    const Point b = points[ends[1]];
    const Side goal = side_of(a, b, to.p, Shifted::point);
    if (goal.left) return true;
    const HalfedgeId g = twins[h];
    if (g == none) return false;

    const Pair before{side_of(a, b, from.p, Shifted::point).area, areas[0]};
    const Pair shares = before / (before - Pair{goal.area, areas[1]});
    const double depth =
        blend(from.z, to.z, shares[0]) - blend(heights[ends[0]], heights[ends[1]], shares[1]);
    crossings_.push_back({shares[0], depth, h, g});
    // Shifted past a vertex that it shares with the base, a side may cross half of the edges there.
    if (areas[0] * areas[1] == 0) [[unlikely]] {
      if (++ties > tuning.overlay_ties) return false;  // Fallback: a fan.
    }

    const std::array onward{previous(g), next(g)};
    const Side apex = side_at(onward[0]);
    const auto end = static_cast<std::size_t>(apex.left);
    ends[end] = origins[onward[0]];
    areas[end] = apex.area;
    h = onward[end];
  }
}

/// Adds the crossings of side k to the ring. Returns the triangle that it ends in, or none.
inline TriangleId OutlineWalk::add_side(std::uint32_t k, TriangleId start) {
  const HalfedgeId side = 3 * current_ + k;
  Walked walk = walked_[side - first_side_];
  const bool reversed = walk.begin != none;
  bool kept = true;
  if (!reversed) {
    walk.begin = static_cast<std::uint32_t>(crossings_.size());
    const bool arrived = follow(top_[k], top_[next(k)], start);
    walk.end = static_cast<std::uint32_t>(crossings_.size());
    if (!arrived) {
      crossings_.resize(walk.begin);
      return none;
    }
    const HalfedgeId twin = surface_.mesh().twin[side];
    // Fallback: the neighbour is in another batch, or too much is kept.
    kept = twin - first_side_ < walked_.size() && walk.end < tuning.overlay_crossings;
    if (kept) walked_[twin - first_side_] = walk;
  }

  if (size_ + (walk.end - walk.begin) + 3 > ring_.size())
    ring_.resize(2 * (ring_.size() + walk.end - walk.begin));
  const Point from = top_[reversed ? next(k) : k].p - top_[0].p;
  const Point along = top_[reversed ? k : next(k)].p - top_[0].p - from;
  HalfedgeId entry = 3 * start;
  for (std::uint32_t i = walk.begin; i < walk.end; ++i) {
    const Crossing& crossing = crossings_[reversed ? walk.begin + walk.end - 1 - i : i];
    entry = reversed ? crossing.exit : crossing.entry;
    node_of_[entry] = size_;
    ring_[size_++] = {{from + crossing.share * along, crossing.depth},
                      crossing.exit ^ crossing.entry ^ entry,
                      entry,
                      false};
  }
  if (!kept) crossings_.resize(walk.begin);
  return entry / 3;
}

inline bool OutlineWalk::walk_around(TriangleId t) {
  current_ = t;
  top_ = triangle_of(surface_, t, {0, 0});
  for (Corner& corner : top_) corner.z -= level_;
  size_ = 0;
  enclosed_.clear();
  // Starting at a corner that has been placed saves a search.
  const VertexId* corners = &surface_.mesh().origin[3 * t];
  const auto is_placed = [&](std::uint32_t k) {
    return footings_[corners[k] % footing_count].vertex == corners[k];
  };
  TriangleId under = none;
  for (std::uint32_t k = is_placed(0) ? 0 : (is_placed(1) ? 1 : 2), sides = 0; sides < 3;
       ++sides, k = next(k)) {
    const Footing footing = footing_of(corners[k], under);
    if (footing.triangle == none) return false;
    ring_[size_++] = {{top_[k].p - top_[0].p, top_[k].z - footing.height}, none, none, true};
    under = add_side(k, footing.triangle);
    if (under == none) return false;
  }
  return true;
}

inline bool OutlineWalk::is_entry(HalfedgeId h) const {
  return node_of_[h] < size_ && ring_[node_of_[h]].entry == h;
}

inline Corner OutlineWalk::base_corner(HalfedgeId h) const {
  const VertexId v = base_.mesh().origin[h];
  const Point p = base_.points()[v];
  return {p - top_[0].p, height_in(top_, p) - base_.heights()[v]};
}

/// Queues the base's triangle beyond h if it lies wholly inside. Requires: h lies inside.
inline bool OutlineWalk::look_beyond(HalfedgeId h) {
  const HalfedgeId g = base_.mesh().twin[h];
  if (g == none) return false;
  if (!is_entry(next(g)) && std::exchange(enclosed_by_[g / 3], current_) != current_)
    enclosed_.push_back(g / 3);
  return true;
}

/// A piece runs along the outline to an exit, then along the base's edges to an entry, and so on.
inline bool OutlineWalk::trace(std::uint32_t first, Piece& piece) {
  if (size_ == 3) {
    piece = Piece({ring_[0].corner, ring_[1].corner, ring_[2].corner});
    return true;
  }
  piece.size = 0;
  std::uint32_t at = first;
  do {
    ring_[at].used = true;
    piece.add(ring_[at].corner);
    do {
      at = at + 1 == size_ ? 0 : at + 1;
      piece.add(ring_[at].corner);
    } while (ring_[at].exit == none);
    HalfedgeId h = ring_[at].exit;
    for (bool inside = false; !is_entry(h); inside = true) {
      if (inside && !look_beyond(h)) return false;
      h = next(h);
      piece.add(base_corner(h));
    }
    at = node_of_[h];
  } while (at != first);
  return true;
}

inline bool OutlineWalk::take_enclosed(Piece& piece) {
  const TriangleId t = enclosed_.back();
  enclosed_.pop_back();
  piece.size = 0;
  for (HalfedgeId h = 3 * t; h < 3 * t + 3; ++h) {
    if (!look_beyond(h)) return false;
    piece.add(base_corner(h));
  }
  return true;
}

}  // namespace tinbench::overlay
