#pragma once

// Reference measurements of a mesh with heights, in extended precision.

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench::oracle {

struct Surface {
  Points points;
  std::span<const double> heights;
  const Mesh& mesh;
};

struct Prisms {
  double area = 0;
  double above = 0;
  double below = 0;
};

/// Volumes above and below height 0, by the closed form for each triangle. If `hull` is given, only
/// what lies in that convex, counter-clockwise ring counts.
Prisms sum_prisms(const Surface& surface, Points hull = {});

/// Each point's height minus the mesh's there; NaN off the mesh.
std::vector<double> residuals(const Surface& surface);

}  // namespace tinbench::oracle
