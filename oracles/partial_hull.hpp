#pragma once

#include "algorithms/core/point.hpp"
#include "algorithms/core/segment.hpp"
#include "oracles/violation.hpp"

namespace tinbench::oracle {

/// Where triangles may be missing.
struct Gaps {
  /// Along the hull: joined to the outside by other missing triangles, and with a circumcircle that
  /// meets the hull. Those are the triangles that a finite super-triangle can take away. All of
  /// them go only if every circle is wider than the data.
  bool along_hull;
  Points holes;  ///< In the region around each of these points, as far as the segments.
};

/// Fills a mesh out to the convex hull with CGAL's constrained Delaunay triangles, so that verify()
/// can check the whole. An added triangle that `gaps` does not allow goes to `violations`. Returns
/// the number added along the hull.
/// Requires: valid indices, counter-clockwise triangles, and no edge used twice in one direction.
std::size_t complete_hull(Mesh& mesh, Points points, std::span<const Segment> segments,
                          const Gaps& gaps, Violations& violations);

/// The share of the points' convex hull that a mesh without overlaps covers; 1 if it has no area.
double share_of_hull(const Mesh& mesh, Points points);

}  // namespace tinbench::oracle
