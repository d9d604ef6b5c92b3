#pragma once

#include <vector>

#include "algorithms/core/point.hpp"

namespace tinbench {

/// Keeps the part of a convex polygon where the linear function `level` is at least 0.
/// `scratch` is working storage, reused between calls.
template <class Level>
void clip(std::vector<Point>& polygon, std::vector<Point>& scratch, const Level& level) {
  scratch.clear();
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Point a = polygon[i];
    const Point b = polygon[i + 1 < polygon.size() ? i + 1 : 0];
    const double at_a = level(a);
    const double at_b = level(b);
    if (at_a >= 0) scratch.push_back(a);
    if ((at_a < 0 && at_b > 0) || (at_a > 0 && at_b < 0)) {
      // Measured from the nearer end, which keeps precision beside a far corner.
      scratch.push_back(std::abs(at_a) < std::abs(at_b) ? a + at_a / (at_a - at_b) * (b - a)
                                                        : b + at_b / (at_b - at_a) * (a - b));
    }
  }
  polygon.swap(scratch);
}

/// The signed area of a ring: positive if it runs counter-clockwise.
inline double polygon_area(Points ring) {
  double sum = 0;
  for (std::size_t i = 2; i < ring.size(); ++i)
    sum += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
  return sum / 2;
}

}  // namespace tinbench
