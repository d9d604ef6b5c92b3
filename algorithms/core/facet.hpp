#pragma once

#include <array>

#include "algorithms/core/raster.hpp"

namespace tinbench {

/// A surface's height and gradient at one position; NaN where there is none.
struct Sample {
  double value = no_value;
  Point gradient{no_value, no_value};
};

/// Twice the signed area of a triangle, to full precision however thin it is.
double precise_cross(Point a, Point b, Point c);

/// Evaluates at p the plane through three corners. Exact at the corners, and accurate in slivers.
inline Sample facet_sample(const std::array<Point, 3>& corners,
                           const std::array<double, 3>& heights, Point p) {
  const auto [a, b, c] = corners;
  const Point u = b - a;
  const Point v = c - a;
  const Point offset = p - a;
  double whole = cross(u, v);
  double at_b = cross(offset, v);
  double at_c = cross(u, offset);
  if (std::abs(whole) < 1e-4 * (squared_length(u) + squared_length(v))) [[unlikely]] {
    whole = precise_cross(a, b, c);
    at_b = precise_cross(a, p, c);
    at_c = precise_cross(a, b, p);
  }
  const double rise_b = (heights[1] - heights[0]) / whole;
  const double rise_c = (heights[2] - heights[0]) / whole;
  const double value =
      p == b ? heights[1] : (p == c ? heights[2] : heights[0] + at_b * rise_b + at_c * rise_c);
  return {value, {rise_b * v.y - rise_c * u.y, rise_c * u.x - rise_b * v.x}};
}

}  // namespace tinbench
