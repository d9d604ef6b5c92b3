#pragma once
// The lattice of representable positions, which matters between points a few ulps apart.

#include <vector>

#include "algorithms/core/point.hpp"

namespace tinbench {

/// The distance between successive valid coordinates near p, along each axis.
inline Point ulps_at(Point p) {
  const auto ulp = [](double value) {
    const double size = std::abs(value);
    return std::max(std::nextafter(size, Box::infinity) - size, min_coordinate);
  };
  return {ulp(p.x), ulp(p.y)};
}

/// The larger of the two.
inline double resolution_at(Point p) { return std::max(ulps_at(p).x, ulps_at(p).y); }

/// The valid positions within `steps` of p on a lattice that is no finer than `spacing`.
inline std::vector<Point> positions_around(Point p, double spacing, int steps) {
  const Point step{std::max(ulps_at(p).x, spacing), std::max(ulps_at(p).y, spacing)};
  std::vector<Point> positions;
  for (int i = -steps; i <= steps; ++i) {
    for (int j = -steps; j <= steps; ++j) positions.push_back(p + Point{i * step.x, j * step.y});
  }
  std::erase_if(positions, [](Point q) { return !is_valid_point(q); });
  return positions;
}

}  // namespace tinbench
