#pragma once

#include "algorithms/core/predicates.hpp"

namespace tinbench {

/// A circle in floating point with a guarantee: all of the true circle lies within `slack` of
/// this one. The slack is infinite if the triangle is too flat for its circle to be computed.
struct Circle {
  Point centre;
  double radius;
  double slack;
};

inline Circle circumcircle(Point a, Point b, Point c) {
  const Point u = b - a;
  const Point v = c - a;
  const double lift_u = squared_length(u);
  const double lift_v = squared_length(v);
  const double divisor = 2 * cross(u, v);
  const double divisor_error = 8 * roundoff * (std::abs(u.x * v.y) + std::abs(u.y * v.x));
  const double inverse = 1 / divisor;
  const Point offset{(lift_u * v.y - lift_v * u.y) * inverse,
                     (lift_v * u.x - lift_u * v.x) * inverse};
  const double radius = std::sqrt(squared_length(offset));
  if (!(std::abs(divisor) > 4 * divisor_error && radius < Box::infinity)) {
    return {a, 0, Box::infinity};
  }
  const double numerator_error =
      8 * roundoff *
      (lift_u * (std::abs(v.x) + std::abs(v.y)) + lift_v * (std::abs(u.x) + std::abs(u.y)));
  const double offset_error =
      1.5 * (numerator_error + 2 * radius * divisor_error) * std::abs(inverse);
  return {{a.x + offset.x, a.y + offset.y},
          radius,
          2 * offset_error + 4 * roundoff * (std::abs(a.x) + std::abs(a.y) + 6 * radius)};
}

}  // namespace tinbench
