#include "oracles/followed_segments.hpp"

#include <fmt/core.h>

#include <optional>
#include <set>

#include "oracles/exact.hpp"
#include "oracles/triangle_tree.hpp"

namespace tinbench::oracle {
namespace {

/// How far from a segment a point that was added on it may be.
double reach_of(Point a, Point b) {
  return 0x1p-42 * std::max({std::abs(a.x), std::abs(a.y), std::abs(b.x), std::abs(b.y)});
}

bool lies_on(Point a, Point b, Point p) {
  return !(p < std::min(a, b)) && !(std::max(a, b) < p) && turn(a, b, p) == 0;
}

bool lies_near(Point a, Point b, Point p, double reach) {
  return squared_distance_to_segment(p, a, b) <= reach * reach;
}

/// Whether a segment passes through the inside of a triangle, by the separating-axis test. A corner
/// for which `is_on` holds counts as on its line.
template <class IsOn>
bool pierces(Point a, Point b, const std::array<Point, 3>& corners, const IsOn& is_on) {
  unsigned sides = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    const Point from = corners[k];
    const Point to = corners[(k + 1) % 3];
    if (turn(from, to, a) <= 0 && turn(from, to, b) <= 0) return false;
    const int side = is_on(from) ? 0 : turn(a, b, from);
    sides |= (side > 0 ? 1U : 0U) | (side < 0 ? 2U : 0U);
  }
  return sides == 3;
}

void sort_distinct(std::vector<Segment>& edges) {
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
}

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

struct OnSegment {
  std::vector<Segment> edges;
  std::vector<VertexId> vertices;
};

/// What lies on a segment. If it passes through a triangle, that goes to `violations`.
OnSegment found_along(Segment s, const TriangleTree& tree, const Mesh& mesh, Points points,
                      double reach, Violations& violations) {
  const Point a = points[s.a];
  const Point b = points[s.b];
  OnSegment found;
  if (a == b) return found;
  const auto is_on = [&](Point p) {
    return lies_on(a, b, p) || (reach > 0 && lies_near(a, b, p, reach));
  };
  bool is_cut = false;
  tree.visit_along(a, b, reach, [&](TriangleId t) {
    for (HalfedgeId h = 3 * t; h < 3 * t + 3; ++h) {
      const auto [low, high] = std::minmax({mesh.origin[h], mesh.target(h)});
      if (is_on(points[mesh.origin[h]])) found.vertices.push_back(mesh.origin[h]);
      if (is_on(points[low]) && is_on(points[high])) found.edges.push_back({low, high});
    }
    if (is_cut || !pierces(a, b, tree.corners(t), is_on)) return;
    is_cut = true;
    add_violation(violations, Rule::constraint, {s.a, s.b},
                  fmt::format("segment ({}, {}) passes through triangle ({}, {}, {})", s.a, s.b,
                              mesh.origin[3 * t], mesh.origin[3 * t + 1], mesh.origin[3 * t + 2]));
  });
  return found;
}

/// Cuts a segment at the vertices on it.
void add_pieces(Segment s, std::vector<VertexId> stops, Points points,
                std::vector<Segment>& pieces) {
  stops.insert(stops.end(), {s.a, s.b});
  std::ranges::sort(stops, {}, [&](VertexId v) {
    return dot(points[v] - points[s.a], points[s.b] - points[s.a]);
  });
  for (std::size_t i = 1; i < stops.size(); ++i) {
    if (points[stops[i - 1]] != points[stops[i]]) pieces.push_back({stops[i - 1], stops[i]});
  }
}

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
    const auto exactly = [&](Point p) { return lies_on(a, b, p); };
    const auto nearly = [&](Point p) { return lies_near(a, b, p, reach_of(a, b)); };
    const VertexId start = follower.stand_in(s.a);
    if (follower.spread(start, b, exactly, edges) || follower.spread(start, b, nearly, edges))
      continue;
    follower.spread(follower.stand_in(s.b), a, nearly, edges);
    add_violation(violations, Rule::constraint, {s.a, s.b},
                  fmt::format("the segment from ({}, {}) to ({}, {}) is not a chain of edges", a.x,
                              a.y, b.x, b.y));
  }
  sort_distinct(edges);
  return edges;
}

std::vector<Segment> follow_trimmed_segments(const Mesh& mesh, Points points,
                                             std::span<const Segment> segments, bool rounded,
                                             Violations& violations) {
  const TriangleTree tree(mesh, points);
  std::vector<Segment> edges;
  for (const Segment s : segments)
    std::ranges::copy(found_along(s, tree, mesh, points,
                                  rounded ? reach_of(points[s.a], points[s.b]) : 0, violations)
                          .edges,
                      std::back_inserter(edges));
  sort_distinct(edges);
  return edges;
}

std::vector<Segment> follow_segments_over_gaps(const Mesh& mesh, Points points,
                                               std::span<const Segment> segments,
                                               Violations& violations) {
  const TriangleTree tree(mesh, points);
  std::vector<Segment> pieces;
  for (const Segment s : segments) {
    const double reach = reach_of(points[s.a], points[s.b]);
    add_pieces(s, found_along(s, tree, mesh, points, reach, violations).vertices, points, pieces);
  }
  return pieces;
}

std::vector<Segment> follow_segments_within(const Mesh& mesh, Points points,
                                            std::span<const Segment> segments, double reach,
                                            bool has_gaps, Violations& violations) {
  std::vector<Segment> edges;
  if (mesh.origin.empty()) return has_gaps ? std::vector(segments.begin(), segments.end()) : edges;
  Follower follower(mesh, points);
  std::optional<TriangleTree> tree;
  for (const Segment s : segments) {
    const Point a = points[s.a];
    const Point b = points[s.b];
    const auto nearly = [&](Point p) { return lies_near(a, b, p, reach); };
    if (a == b || follower.spread(follower.stand_in(s.a), b, nearly, edges)) continue;
    if (!has_gaps) {
      add_violation(
          violations, Rule::constraint, {s.a, s.b},
          fmt::format(
              "no chain of edges stays within {:.2g} of the segment from ({}, {}) to ({}, {})",
              reach, a.x, a.y, b.x, b.y));
      continue;
    }
    if (!tree) tree.emplace(mesh, points);
    const OnSegment found = found_along(s, *tree, mesh, points, reach, violations);
    edges.insert(edges.end(), found.edges.begin(), found.edges.end());
    add_pieces(s, found.vertices, points, edges);
  }
  sort_distinct(edges);
  return edges;
}

}  // namespace tinbench::oracle
