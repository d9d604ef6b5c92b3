#pragma once
// Verifying a mesh from a library that promises less than an exact triangulation of the whole hull.

#include "oracles/verify.hpp"

namespace tinbench {

struct Allowances {
  bool partial_hull = false;  ///< Triangles along the hull may be missing; see complete_hull().
  /// How far a point may be inside a circle, or from the vertex that it was merged into, as a
  /// fraction of the longer side of the points' bounding box.
  double tolerance = 0;
};

/// What a mesh needed of its allowances.
struct Allowed {
  std::size_t missing_triangles = 0;
  std::size_t circle_violations = 0;
  std::size_t merged_points = 0;
  double largest = 0;  ///< The largest of those violations and merges, in the unit of `tolerance`.
};

/// Like verify(), but what the allowances cover is counted in `allowed` and is no violation.
[[nodiscard]] Violations verify_allowing(const Mesh& mesh, Points points, VerifyOptions options,
                                         const Allowances& allowances, Allowed& allowed);

}  // namespace tinbench
