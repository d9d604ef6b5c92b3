#include "oracles/allowances.hpp"

#include <set>

#include "oracles/partial_hull.hpp"
#include "oracles/rational.hpp"

namespace tinbench {
namespace {

/// Moves each unused point onto the nearest vertex within `limit`, so that it counts as a repeat.
/// Without any triangle, points merge into earlier ones instead. Returns the distances moved.
std::vector<double> merge_close_points(const Mesh& mesh, std::span<Point> points, double limit) {
  std::vector<bool> used(points.size());
  for (const VertexId v : mesh.origin) used[v] = true;
  std::set<Point> vertices;
  for (VertexId v = 0; v < points.size(); ++v) {
    if (used[v]) vertices.insert(points[v]);
  }
  std::vector<double> moved;
  for (VertexId v = 0; v < points.size(); ++v) {
    if (used[v] || vertices.contains(points[v])) continue;
    const Point p = points[v];
    double nearest = Box::infinity;
    for (auto at = vertices.lower_bound({p.x - limit, -Box::infinity});
         at != vertices.end() && at->x <= p.x + limit; ++at) {
      const double distance = std::hypot(at->x - p.x, at->y - p.y);
      if (distance > limit || distance >= nearest) continue;
      nearest = distance;
      points[v] = *at;
    }
    if (nearest <= limit) {
      moved.push_back(nearest);
    } else if (mesh.origin.empty()) {
      vertices.insert(p);
    }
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
    for (const double distance :
         options.partial ? std::vector<double>() : merge_close_points(mesh, merged, limit)) {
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
  if (found.empty() || !allowances.partial_hull || options.partial) return found;

  // Faults among the triangles that are there come first, since completing needs a sound mesh.
  VerifyOptions present = options;
  present.partial = true;
  found = verify(mesh, points, present);
  if (!found.empty()) return found;
  Mesh whole{mesh.origin};
  allowed.missing_triangles = oracle::complete_hull(whole, points, options.segments, found);
  allowed.circle_violations = 0;
  return found.empty() ? verify(whole, points, options) : found;
}

}  // namespace tinbench
