#pragma once

#include <functional>
#include <optional>

#include "algorithms/edit/tin.hpp"

namespace tinbench {

struct RefineOptions {
  double min_angle = 0;  ///< In degrees, at most 34.
  double max_area = Box::infinity;
  std::size_t max_added = 0;  ///< 0 is a generous limit that depends on the input.
  /// If set, a further limit for a triangle, by the position of its centroid.
  std::function<double(Point)> max_area_at;
};

struct RefineReport {
  std::size_t added = 0;
  std::size_t unmended = 0;  ///< Triangles, or for conform() edges, that still miss the goal.
  bool hit_limit = false;
  /// If the goal is missed for want of representable points: two vertices that have no room around
  /// them.
  std::optional<std::array<Point, 2>> too_close;
};

/// Splits constraints until every edge is Delaunay without them (Lucas 2018, 2.2.10). A constraint
/// that passes within rounding of a vertex is led through it.
RefineReport conform(Tin& tin, std::size_t max_added = 0);

/// Marks the triangles of a finished mesh that belong to the domain, given its constrained edges.
using DomainMarker =
    std::function<std::vector<bool>(const Mesh&, Points, std::span<const Segment>)>;

struct Refined {
  std::vector<Point> points;  ///< The TIN's points, followed by the added ones.
  std::vector<double> heights;
  Mesh mesh;  ///< Only the triangles inside the domain.
  std::vector<Segment> segments;
  RefineReport report;
};

/// Ruppert's refinement (Herva 2009, 5.7) with Ungor's off-centres. The domain is the convex hull
/// unless `domain` is given. New heights are interpolated linearly. Segments are split on circles
/// around their ends, and triangles that a sharp input angle forces are left alone, so it ends on
/// any input. Between points a few ulps apart, it searches the representable positions. Points on
/// sloping segments are rounded, so the boundary is straight only to rounding.
Refined refine(Tin tin, const RefineOptions& options, const DomainMarker& domain = {});

}  // namespace tinbench
