#pragma once

#include "algorithms/core/point.hpp"
#include "algorithms/core/segment.hpp"
#include "oracles/violation.hpp"

namespace tinbench::oracle {

struct SmallAngles {
  double smallest = 180;   ///< In degrees.
  std::size_t forced = 0;  ///< Triangles below the goal that a sharp input angle excuses.
};

/// Reports each triangle with an angle under `least` degrees. Where two of the input's edges meet
/// at under 60 degrees, no refinement can promise any angle (Shewchuk 2002), so a triangle is
/// excused if its circumcircle meets such an edge.
SmallAngles check_angles(const Mesh& mesh, Points points, std::span<const Segment> input_edges,
                         double least, Violations& violations);

}  // namespace tinbench::oracle
