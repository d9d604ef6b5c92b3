#include "oracles/allowances.hpp"

#include <optional>
#include <set>

#include "oracles/partial_hull.hpp"
#include "oracles/rational.hpp"

namespace tinbench {
namespace {

struct Nearest {
  double distance;  ///< Starts as the furthest to look.
  std::optional<Point> point;

  void offer(Point candidate, Point p) {
    const double gap = std::hypot(candidate.x - p.x, candidate.y - p.y);
    if (gap <= distance) *this = {gap, candidate};
  }
};

/// Makes an implicit k-d tree: the middle point splits the rest, by x and y in turn.
void arrange(std::span<Point> tree, bool by_x) {
  if (tree.size() < 2) return;
  const std::size_t middle = tree.size() / 2;
  std::ranges::nth_element(tree, tree.subspan(middle).begin(), {}, by_x ? &Point::x : &Point::y);
  arrange(tree.first(middle), !by_x);
  arrange(tree.subspan(middle + 1), !by_x);
}

void search(Points tree, bool by_x, Point p, Nearest& nearest) {
  if (tree.empty()) return;
  const std::size_t middle = tree.size() / 2;
  const double offset = by_x ? p.x - tree[middle].x : p.y - tree[middle].y;
  nearest.offer(tree[middle], p);
  const std::array sides{tree.first(middle), tree.subspan(middle + 1)};
  search(sides[offset < 0 ? 0 : 1], !by_x, p, nearest);
  if (std::abs(offset) <= nearest.distance) search(sides[offset < 0 ? 1 : 0], !by_x, p, nearest);
}

/// Moves each unused point onto the nearest vertex within `limit`, so that it counts as a repeat.
/// Without any triangle, points merge into earlier ones instead. Returns the distances moved.
std::vector<double> merge_close_points(const Mesh& mesh, std::span<Point> points, double limit) {
  std::vector<bool> used(points.size());
  for (const VertexId v : mesh.origin) used[v] = true;
  std::vector<Point> vertices;
  for (VertexId v = 0; v < points.size(); ++v) {
    if (used[v]) vertices.push_back(points[v]);
  }
  if (vertices.size() == points.size()) return {};
  arrange(vertices, true);
  std::set<Point> earlier;
  std::vector<double> moved;
  for (VertexId v = 0; v < points.size(); ++v) {
    if (used[v]) continue;
    const Point p = points[v];
    Nearest nearest{limit};
    search(vertices, true, p, nearest);
    for (auto at = earlier.lower_bound({p.x - limit, -Box::infinity});
         at != earlier.end() && at->x <= p.x + limit; ++at)
      nearest.offer(*at, p);
    if (!nearest.point && mesh.origin.empty()) earlier.insert(p);
    if (!nearest.point || *nearest.point == p) continue;
    points[v] = *nearest.point;
    moved.push_back(nearest.distance);
  }
  return moved;
}

}  // namespace

Violations verify_allowing(const Mesh& mesh, Points points, VerifyOptions options,
                           const Allowances& allowances, Allowed& allowed) {
  allowed = {};
  Violations found = verify(mesh, points, options);
  const auto breaks = [&](Rule rule) {
    return std::ranges::count(found, rule, &Violation::rule) > 0;
  };
  if (found.empty() || breaks(Rule::index)) return found;

  std::vector<Point> merged;
  const Box box = bounding_box(points);
  const double extent = std::max(box.width(), box.height());
  if (allowances.tolerance > 0) {
    merged.assign(points.begin(), points.end());
    const double limit = allowances.tolerance * extent;
    for (const double distance : merge_close_points(mesh, merged, limit)) {
      ++allowed.merged_points;
      allowed.largest = std::max(allowed.largest, distance / extent);
    }
    points = merged;
    options.excuse_circle = [&allowed, limit, extent](Point a, Point b, Point c, Point d) {
      const double distance = oracle::distance_from_cocircular(a, b, c, d);
      if (distance > limit) return false;
      ++allowed.circle_violations;
      allowed.largest = std::max(allowed.largest, distance / extent);
      return true;
    };
    found = verify(mesh, points, options);
  }
  const oracle::Gaps gaps{allowances.partial_hull, options.holes};
  if (found.empty() || !(gaps.along_hull || !gaps.holes.empty())) return found;
  if (options.partial && !mesh.origin.empty()) return found;

  // Faults among the triangles that are there come first, since completing needs a sound mesh.
  VerifyOptions present = options;
  present.partial = true;
  found = mesh.origin.empty() ? Violations() : verify(mesh, points, present);
  if (!found.empty()) return found;
  Mesh whole{mesh.origin};
  allowed.missing_triangles = oracle::complete_hull(whole, points, options.segments, gaps, found);
  allowed.circle_violations = 0;
  return found.empty() ? verify(whole, points, options) : found;
}

}  // namespace tinbench
