#include "oracles/boundary_sweep.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "oracles/exact.hpp"

namespace tinbench::oracle {
namespace {

struct SweptEdge {
  Point low;  ///< The lexicographically lesser end.
  Point high;
  Segment ends;  ///< In the boundary's direction.
  bool has_mesh_above;

  [[nodiscard]] int side_of(Point p) const { return turn(low, high, p); }
};

/// From bottom to top, for edges that the sweep line meets at once and that do not cross.
struct IsBelow {
  using is_transparent = void;

  bool operator()(const SweptEdge& e, const SweptEdge& f) const {
    if (e.low == f.low) return e.side_of(f.high) > 0;
    return e.low < f.low ? e.side_of(f.low) > 0 : f.side_of(e.low) < 0;
  }
  bool operator()(const SweptEdge& e, Point p) const { return e.side_of(p) > 0; }
  bool operator()(Point p, const SweptEdge& e) const { return e.side_of(p) < 0; }
};

Violation t_junction(VertexId v, const SweptEdge& e) {
  return {Rule::pairing,
          {e.ends.a, e.ends.b, v},
          fmt::format("point {} lies in the middle of edge ({}, {}): a T-junction", v, e.ends.a,
                      e.ends.b)};
}

/// The fault between two edges that have become neighbours, if any.
std::optional<Violation> fault_between(const SweptEdge& e, const SweptEdge& f) {
  const std::vector involved{e.ends.a, e.ends.b, f.ends.a, f.ends.b};
  if (e.side_of(f.low) * e.side_of(f.high) < 0 && f.side_of(e.low) * f.side_of(e.high) < 0)
    return Violation{
        Rule::overlap, involved,
        fmt::format("edges ({}, {}) and ({}, {}) cross", e.ends.a, e.ends.b, f.ends.a, f.ends.b)};
  if (e.has_mesh_above != f.has_mesh_above) return std::nullopt;
  const Segment inner = e.has_mesh_above ? f.ends : e.ends;
  return Violation{
      Rule::overlap,
      {inner.a, inner.b},
      fmt::format("the triangle on edge ({}, {}) lies over another", inner.a, inner.b)};
}

}  // namespace

std::optional<Violation> sweep_boundary(std::span<const Segment> boundary, Points points) {
  struct Event {
    VertexId vertex;
    std::vector<SweptEdge> starting;
  };
  std::map<Point, Event> events;
  for (const Segment s : boundary) {
    const auto [low, high] = std::minmax(points[s.a], points[s.b]);
    events[points[s.a]].vertex = s.a;
    events[low].starting.push_back({low, high, s, low == points[s.a]});
  }
  std::set<SweptEdge, IsBelow> met;
  for (const auto& [p, event] : events) {
    auto [first, last] = met.equal_range(p);
    for (auto at = first; at != last; ++at) {
      if (at->high != p) return t_junction(event.vertex, *at);
    }
    met.erase(first, last);
    for (const SweptEdge& e : event.starting) {
      const auto [other, is_new] = met.insert(e);
      if (is_new) continue;
      const auto& [shorter, longer] =
          e.high < other->high ? std::tie(e, *other) : std::tie(*other, e);
      return t_junction(events.at(shorter.high).vertex, longer);
    }
    first = met.lower_bound(p);
    if (first != met.begin()) --first;
    for (auto at = first; at != last && std::next(at) != met.end(); ++at) {
      if (std::optional<Violation> fault = fault_between(*at, *std::next(at))) return fault;
    }
  }
  return std::nullopt;
}

}  // namespace tinbench::oracle
