#pragma once

#include "algorithms/core/dyadic.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench {

/// The difference of two points, with no rounding.
struct ExactVector {
  ExactVector(Point to, Point from)
      : x(Dyadic(to.x) - Dyadic(from.x)), y(Dyadic(to.y) - Dyadic(from.y)) {}
  [[nodiscard]] Dyadic cross(const ExactVector& other) const { return x * other.y - y * other.x; }
  [[nodiscard]] Dyadic lift() const { return x * x + y * y; }

  Dyadic x;
  Dyadic y;
};

}  // namespace tinbench
