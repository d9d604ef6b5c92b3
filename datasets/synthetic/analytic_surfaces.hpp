#pragma once

#include <span>
#include <string_view>

#include "algorithms/core/point.hpp"

namespace tinbench {

/// A surface whose height is known everywhere, for measuring errors against the truth.
/// All are meant for the square from (0, 0) to (100, 100).
struct AnalyticSurface {
  std::string_view name;
  double (*height)(Point);
};

/// The analytic surface of that name, or null.
const AnalyticSurface* find_surface(std::string_view name);

/// Rolling hills of about 150 m, over any extent in metres.
double terrain_height(Point p);

}  // namespace tinbench
