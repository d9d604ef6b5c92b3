#include "oracles/followed_segments.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "oracles/exact.hpp"

namespace tinbench::oracle {
namespace {

class Follower {
 public:
  Follower(const Mesh& mesh, Points points)
      : mesh_(mesh), points_(points), first_(points.size(), none), following_(mesh.origin.size()) {
    for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h)
      following_[h] = std::exchange(first_[mesh.origin[h]], h);
  }

  /// Collects every edge that can be reached from a between points on the segment.
  /// Returns whether b was reached.
  template <class IsOn>
  bool spread(VertexId a, Point b, const IsOn& is_on, std::vector<Segment>& edges) const {
    bool arrived = false;
    std::set<VertexId> seen{a};
    for (std::vector<VertexId> pending{a}; !pending.empty();) {
      const VertexId at = pending.back();
      pending.pop_back();
      arrived = arrived || points_[at] == b;
      for (HalfedgeId h = first_[at]; h != none; h = following_[h]) {
        for (const VertexId v : {mesh_.target(h), mesh_.apex(h)}) {
          if (!is_on(points_[v])) continue;
          edges.push_back({std::min(at, v), std::max(at, v)});
          if (seen.insert(v).second) pending.push_back(v);
        }
      }
    }
    return arrived;
  }

  /// v, or if it is in no triangle, a repeat of it that is.
  VertexId stand_in(VertexId v) {
    if (first_[v] != none) return v;
    if (by_position_.empty()) {
      for (const VertexId used : mesh_.origin) by_position_.emplace(points_[used], used);
    }
    const auto found = by_position_.find(points_[v]);
    return found != by_position_.end() ? found->second : v;
  }

 private:
  const Mesh& mesh_;
  Points points_;
  Buffer<HalfedgeId> first_;
  Buffer<HalfedgeId> following_;
  std::map<Point, VertexId> by_position_;
};

}  // namespace

std::vector<Segment> follow_segments(const Mesh& mesh, Points points,
                                     std::span<const Segment> segments, Violations& violations) {
  std::vector<Segment> edges;
  if (mesh.origin.empty()) return edges;
  Follower follower(mesh, points);
  for (const Segment s : segments) {
    const Point a = points[s.a];
    const Point b = points[s.b];
    if (a == b) continue;
    const auto exactly = [&](Point p) {
      return !(p < std::min(a, b)) && !(std::max(a, b) < p) && turn(a, b, p) == 0;
    };
    const double reach =
        0x1p-42 * std::max({std::abs(a.x), std::abs(a.y), std::abs(b.x), std::abs(b.y)});
    const auto nearly = [&](Point p) {
      const double fraction = std::clamp(dot(p - a, b - a) / squared_length(b - a), 0.0, 1.0);
      return squared_length(p - a - fraction * (b - a)) <= reach * reach;
    };
    const VertexId start = follower.stand_in(s.a);
    if (follower.spread(start, b, exactly, edges) || follower.spread(start, b, nearly, edges))
      continue;
    follower.spread(follower.stand_in(s.b), a, nearly, edges);
    add_violation(violations, Rule::constraint, {s.a, s.b},
                  fmt::format("the segment from ({}, {}) to ({}, {}) is not a chain of edges", a.x,
                              a.y, b.x, b.y));
  }
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

}  // namespace tinbench::oracle
