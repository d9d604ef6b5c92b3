#pragma once

#include <vector>

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench {

struct BoundaryOptions {
  double max_edge = Box::infinity;
  double max_diameter = Box::infinity;  ///< The largest diameter of a triangle's circumcircle.
  double spike_angle = 0;      ///< In degrees. Sharper corners of the boundary are cut off.
  bool single_points = false;  ///< Keep only the widest fan at a vertex visited twice.
  std::size_t min_hole = 0;    ///< Holes of fewer triangles are filled again.
  std::size_t min_island = 0;  ///< Separate parts of fewer triangles are dropped.

  [[nodiscard]] bool is_too_large(Point a, Point b, Point c) const;
  [[nodiscard]] bool is_active() const {
    return max_edge < Box::infinity || max_diameter < Box::infinity || spike_angle > 0 ||
           single_points || min_island > 0;
  }
};

/// Marks the triangles that cover the data (Witzgall 2004, 4.1). Drops those that are too large,
/// then edits the boundary until nothing changes.
std::vector<bool> delineate(const Mesh& mesh, Points points, const BoundaryOptions& options);

}  // namespace tinbench
