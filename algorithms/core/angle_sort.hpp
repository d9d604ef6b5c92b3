#pragma once

#include "algorithms/core/predicates.hpp"
#include "algorithms/core/sites.hpp"

namespace tinbench {

/// Rises from 0 to 4 with the angle of a direction, as the way around a diamond does.
inline double diamond_angle(Point d) {
  return 2 +
         std::copysign(1 - d.x / (std::abs(d.x) + std::abs(d.y) + min_coordinate * roundoff), d.y);
}

/// The points by their rounded angle about `centre`, counter-clockwise.
Sites sorted_by_angle(Points points, Point centre);

}  // namespace tinbench
