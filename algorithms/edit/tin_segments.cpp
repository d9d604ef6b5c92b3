#include <charconv>
#include <numeric>
#include <utility>

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/dyadic.hpp"
#include "algorithms/edit/tin.hpp"

namespace tinbench {
namespace {

std::string spelled(Point p) {
  std::array<char, 80> text{'('};
  char* at = std::to_chars(&text[1], &text[33], p.x).ptr;
  *at++ = ',';
  *at++ = ' ';
  *std::to_chars(at, at + 32, p.y).ptr = ')';
  return text.data();
}

/// One more constraint on an edge. The count saturates, and such an edge then stays for good.
std::uint8_t raised(std::uint8_t count, int by) {
  return static_cast<std::uint8_t>(count == 255 ? 255 : std::min(255, count + by));
}

/// A few ulps of the largest coordinate.
double rounding_reach(std::initializer_list<Point> points) {
  double size = 0;
  for (const Point p : points) size = std::max({size, std::abs(p.x), std::abs(p.y)});
  return 8 * roundoff * size;
}

/// Where two segments cross, kept within the extent of both however nearly parallel they are.
/// It is rounded from exact sums, so it is the same on every platform.
Point crossing_of(Point a, Point b, Point c, Point d) {
  const auto minus = [](double u, double v) { return Dyadic(u) - Dyadic(v); };
  const auto distance = [&](Point p) {
    const Dyadic side = minus(d.x, c.x) * minus(p.y, c.y) - minus(d.y, c.y) * minus(p.x, c.x);
    return Dyadic(side.sign()) * side;
  };
  const Dyadic from_a = distance(a);
  const Dyadic from_b = distance(b);
  const Dyadic total = from_a + from_b;
  const auto along = [&](double Point::*axis) {
    double value = std::midpoint(a.*axis, b.*axis);
    if (total.sign() > 0) {
      const Dyadic sum = from_b * Dyadic(a.*axis) + from_a * Dyadic(b.*axis);
      value = sum.to_double() / total.to_double();
      value += (sum - Dyadic(value) * total).to_double() / total.to_double();
    }
    const double kept = std::clamp(value, std::min(c.*axis, d.*axis), std::max(c.*axis, d.*axis));
    return is_valid_coordinate(kept) ? kept : 0;
  };
  return {along(&Point::x), along(&Point::y)};
}

}  // namespace

class SegmentInserter {
 public:
  SegmentInserter(Tin& tin, const SegmentOptions& options)
      : tin_(tin), t_(tin.t_), options_(options) {}

  std::size_t insert(VertexId a, VertexId b) {
    if (options_.crossings == SegmentOptions::Crossings::refuse) {
      for (VertexId at = a; at != b;) {
        at = t_.trace(at, b, crossed_);
        if (at == none) throw crossing_error({a, b}, "crosses");
      }
    }
    for (Piece piece{a, b, 1, 0};;) {
      while (piece.a != piece.b) advance(piece);
      if (pending_.empty()) return crossings_;
      piece = pending_.back();
      pending_.pop_back();
    }
  }

 private:
  struct Piece {
    VertexId a;
    VertexId b;
    std::uint8_t count;
    int bends;  ///< How often rounding has moved it off its line.
  };
  /// One corner of the hole on one side of a segment, and the old half-edge from it to the next.
  struct Corner {
    VertexId vertex;
    HalfedgeId edge;
    HalfedgeId outside;
    std::uint8_t fixed;
    HalfedgeId replacement = none;
  };

  [[nodiscard]] Point at(VertexId v) const { return t_.points[v]; }

  [[nodiscard]] CrossingError crossing_error(Segment s, const std::string& verb) const {
    const Segment other{t_.mesh.origin[crossed_.back()], t_.mesh.target(crossed_.back())};
    return {s, other,
            "the segment from " + spelled(at(s.a)) + " to " + spelled(at(s.b)) + " " + verb +
                " the one from " + spelled(at(other.a)) + " to " + spelled(at(other.b))};
  }

  /// Fixes the piece as far as the next vertex on it, or resolves its first crossing.
  void advance(Piece& piece) {
    const VertexId reached = t_.trace(piece.a, piece.b, crossed_);
    if (reached == none) return resolve_crossing(piece);
    std::vector<std::pair<VertexId, VertexId>> made;
    const bool by_cavity = options_.method == SegmentOptions::Method::cavity && !crossed_.empty();
    const HalfedgeId h = by_cavity ? refill_cavity(piece.a, reached)
                                   : t_.force_edge(piece.a, reached, crossed_, &made);
    t_.set_fixed(h, raised(t_.fixed[h], piece.count));
    for (const auto& [from, to] : made) tin_.suspects_.push_back(t_.find_edge(from, to));
    tin_.restore_delaunay();
    piece.a = reached;
  }

  [[nodiscard]] double height_on(VertexId a, VertexId b, Point p) const {
    const double share = dot(p - at(a), at(b) - at(a)) / squared_length(at(b) - at(a));
    return std::lerp(tin_.heights_[a], tin_.heights_[b], std::clamp(share, 0.0, 1.0));
  }

  /// Rounding bends both lines at a crossing, and the bent parts may cross others. So an end that
  /// is within rounding of the other segment stands for the crossing, from a little further once
  /// the piece has bent often. One that has bent more often than there were vertices is going in
  /// circles.
  void resolve_crossing(Piece& piece) {
    if (std::cmp_greater(piece.bends, 200 + vertices_before_))
      throw crossing_error({piece.a, piece.b}, "cannot be told apart from");
    const HalfedgeId h = crossed_.back();
    const VertexId c = t_.mesh.origin[h];
    const VertexId d = t_.mesh.target(h);
    const auto gap_of = [&](VertexId end) {
      return end == c || end == d ? squared_distance_to_segment(at(end), at(piece.a), at(piece.b))
                                  : squared_distance_to_segment(at(end), at(c), at(d));
    };
    VertexId v = std::ranges::min({c, d, piece.a, piece.b}, {}, gap_of);
    const double reach =
        std::min(1 + piece.bends / 4, 8) * rounding_reach({at(piece.a), at(piece.b), at(c), at(d)});
    const bool snaps = gap_of(v) <= reach * reach;

    if (!snaps || (v != c && v != d)) {
      const std::uint8_t count = t_.fixed[h];
      t_.set_fixed(h, 0);
      tin_.suspects_.push_back(h);
      tin_.restore_delaunay();
      if (!snaps) {
        const Point p = crossing_of(at(piece.a), at(piece.b), at(c), at(d));
        v = tin_.insert(p, (height_on(piece.a, piece.b, p) + height_on(c, d, p)) / 2, c);
      }
      pending_.insert(pending_.end(), {{v, piece.b, piece.count, piece.bends + (snaps ? 1 : 0)},
                                       {v, d, count, piece.bends + 1},
                                       {v, c, count, piece.bends + 1}});
    } else {
      pending_.push_back({v, piece.b, piece.count, piece.bends + 1});
    }
    crossings_ += piece.bends == 0 ? 1 : 0;
    piece = {piece.a, v, piece.count, piece.bends + 1};
  }

  /// Replaces the crossed triangles; returns the half-edge from a to b.
  HalfedgeId refill_cavity(VertexId a, VertexId b) {
    const Mesh& mesh = t_.mesh;
    const auto corner = [&](HalfedgeId h) {
      return Corner{mesh.origin[h], h, mesh.twin[h], t_.fixed[h]};
    };
    // Counter-clockwise around the hole: up the right side from a, and down the left from b.
    std::vector<Corner> left{corner(next(crossed_.front()))};
    hole_ = {corner(previous(crossed_.front()))};
    slots_ = {crossed_.front() / 3 * 3};
    for (std::size_t i = 0; i < crossed_.size(); ++i) {
      const HalfedgeId entry = mesh.twin[crossed_[i]];
      const HalfedgeId exit = i + 1 < crossed_.size() ? crossed_[i + 1] : none;
      slots_.push_back(entry / 3 * 3);
      if (next(entry) != exit) hole_.push_back(corner(next(entry)));
      if (previous(entry) != exit) left.push_back(corner(previous(entry)));
    }
    const std::size_t top = hole_.size();
    hole_.insert(hole_.end(), left.rbegin(), left.rend());
    hole_.push_back({a, none, none, 0});

    const HalfedgeId forward = fill_side(top, hole_.size() - 1);
    link(t_.mesh, forward, fill_side(0, top));
    hole_.pop_back();
    // An edge that dangles in the hole has both its sides there.
    std::ranges::sort(hole_, {}, &Corner::edge);
    for (const Corner& side : hole_) {
      const auto other = std::ranges::lower_bound(hole_, side.outside, {}, &Corner::edge);
      link(t_.mesh, side.replacement,
           other != hole_.end() && other->edge == side.outside ? other->replacement : side.outside);
      t_.fixed[side.replacement] = side.fixed;
    }
    return mesh.target(forward) == b ? forward : mesh.twin[forward];
  }

  /// Whether the hole's interior at a corner opens towards p.
  [[nodiscard]] bool opens_towards(std::size_t i, Point p) const {
    const Point before = at(hole_[i - 1].vertex);
    const Point here = at(hole_[i].vertex);
    const Point after = at(hole_[i + 1].vertex);
    const bool first = orientation(before, here, p) >= 0;
    const bool second = orientation(here, after, p) >= 0;
    return orientation(before, here, after) > 0 ? first && second : first || second;
  }

  /// Anglada's method: the corner with an empty circle splits the polygon in two. Returns the
  /// half-edge from corner `last` to corner `first`.
  HalfedgeId fill_side(std::size_t first, std::size_t last) {
    struct Part {
      std::size_t first;
      std::size_t last;
      HalfedgeId outside;
    };
    const HalfedgeId base = slots_.back();
    for (std::vector<Part> parts{{first, last, none}}; !parts.empty();) {
      const Part part = parts.back();
      parts.pop_back();
      if (part.last == part.first + 1) {
        hole_[part.first].replacement = part.outside;
        continue;
      }
      const Point from = at(hole_[part.last].vertex);
      const Point to = at(hole_[part.first].vertex);
      std::size_t apex = part.first + 1;
      for (std::size_t i = apex + 1; i < part.last; ++i) {
        // The foot of a dangling edge is listed twice, and only one of its sides faces the base.
        const bool same = hole_[i].vertex == hole_[apex].vertex;
        if (same ? !(opens_towards(apex, from) && opens_towards(apex, to))
                 : in_circle(from, to, at(hole_[apex].vertex), at(hole_[i].vertex)))
          apex = i;
      }
      const HalfedgeId h = slots_.back();
      slots_.pop_back();
      tin_.set_triangle(h, hole_[part.last].vertex, hole_[part.first].vertex, hole_[apex].vertex);
      std::fill_n(&t_.fixed[h], 3, 0);
      link(t_.mesh, h, part.outside);
      parts.insert(parts.end(), {{part.first, apex, h + 1}, {apex, part.last, h + 2}});
    }
    return base;
  }

  Tin& tin_;
  Triangulation& t_;
  const SegmentOptions& options_;
  std::vector<Piece> pending_;
  std::vector<HalfedgeId> crossed_;
  std::vector<Corner> hole_;
  std::vector<HalfedgeId> slots_;
  std::size_t crossings_ = 0;
  std::size_t vertices_before_ = t_.points.size();
};

std::size_t Tin::insert_segment(VertexId a, VertexId b, const SegmentOptions& options) {
  a = require_vertex(a);
  b = require_vertex(b);
  if (!is_flat()) return SegmentInserter(*this, options).insert(a, b);
  const auto [low, high] = std::minmax(t_.points[a], t_.points[b]);
  for (auto at = line_.find(low); at->first != high; ++at)
    at->second.fixed = raised(at->second.fixed, 1);
  return 0;
}

/// The constrained edges from a to b, which crossings may have bent by rounding; empty if they
/// break off.
std::vector<HalfedgeId> Tin::chain_of(VertexId a, VertexId b) const {
  const Point from = t_.points[a];
  const Point along = t_.points[b] - from;
  const double tolerance =
      64 * rounding_reach({from, t_.points[b]}) * std::sqrt(squared_length(along));
  std::vector<HalfedgeId> chain;
  for (VertexId at = a; at != b; at = t_.mesh.target(chain.back())) {
    std::pair<double, HalfedgeId> best{tolerance, none};
    t_.for_edges_from(at, [&](HalfedgeId h) {
      if (t_.fixed[h] == 0) return;
      const Point p = t_.points[t_.mesh.target(h)];
      if (squared_length(t_.points[b] - p) >= squared_length(t_.points[b] - t_.points[at]) &&
          p != t_.points[b])
        return;
      if (dot(t_.points[b] - p, along) < 0) return;
      best = std::min(
          best,
          {orientation(from, t_.points[b], p) == 0 ? -1 : std::abs(cross(along, p - from)), h});
    });
    if (best.second == none) return {};
    chain.push_back(best.second);
  }
  return chain;
}

bool Tin::remove_segment(VertexId a, VertexId b) {
  a = require_vertex(a);
  b = require_vertex(b);
  if (is_flat()) {
    const auto begin = line_.find(std::min(t_.points[a], t_.points[b]));
    const auto end = line_.find(std::max(t_.points[a], t_.points[b]));
    if (std::any_of(begin, end, [](const auto& entry) { return entry.second.fixed == 0; }))
      return false;
    for (auto at = begin; at != end; ++at) at->second.fixed = raised(at->second.fixed, -1);
    return true;
  }
  suspects_ = chain_of(a, b);
  if (suspects_.empty()) return a == b;
  for (const HalfedgeId h : suspects_) t_.set_fixed(h, raised(t_.fixed[h], -1));
  restore_delaunay();
  return true;
}

}  // namespace tinbench
