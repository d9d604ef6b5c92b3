#pragma once

#include <numbers>

#include "algorithms/core/raster.hpp"

namespace tinbench {

/// A surface's first and second derivatives at a point, with heights in the horizontal unit, and
/// what follows from them (Lucas 2018, 2.3.3.1). Curvatures are in radians per unit of length,
/// positive on a convex surface such as a dome, and NaN where the ground is level.
struct Derivatives {
  Point gradient{no_value, no_value};
  double xx = 0;
  double yy = 0;
  double xy = 0;

  /// The slope, in degrees.
  [[nodiscard]] double slope() const {
    return std::atan(std::sqrt(steepness())) * 180 / std::numbers::pi;
  }
  /// The compass bearing of steepest descent, in degrees clockwise from +y.
  [[nodiscard]] double aspect() const {
    return steepness() == 0
               ? no_value
               : std::fmod(180 + std::atan2(gradient.x, gradient.y) * 180 / std::numbers::pi, 360);
  }
  /// The illumination from 0 to 1, lit from the north-west at 45 degrees.
  [[nodiscard]] double hillshade() const {
    const double light =
        (0.5 * (gradient.x - gradient.y) + std::sqrt(0.5)) / std::sqrt(1 + steepness());
    return light < 0 ? 0 : light;
  }

  [[nodiscard]] double profile_curvature() const {
    return -bend(gradient, gradient) / (steepness() * std::pow(1 + steepness(), 1.5));
  }
  [[nodiscard]] double contour_curvature() const {
    return -bend(across(), across()) / std::pow(steepness(), 1.5);
  }
  [[nodiscard]] double tangential_curvature() const {
    return -bend(across(), across()) / (steepness() * std::sqrt(1 + steepness()));
  }
  /// The curvature of the flow line in plan; positive if it turns left on the way up.
  [[nodiscard]] double streamline_curvature() const {
    return bend(gradient, across()) / std::pow(steepness(), 1.5);
  }

 private:
  [[nodiscard]] double steepness() const { return squared_length(gradient); }
  [[nodiscard]] Point across() const { return {-gradient.y, gradient.x}; }
  [[nodiscard]] double bend(Point u, Point v) const {
    return xx * u.x * v.x + xy * (u.x * v.y + u.y * v.x) + yy * u.y * v.y;
  }
};

}  // namespace tinbench
