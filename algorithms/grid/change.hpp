#pragma once

// Change between rasters of the same geometry (Beutel 2011, section 6).

#include "algorithms/core/raster.hpp"

namespace tinbench {

struct Trend {
  Raster rate;  ///< The least-squares slope of height against time, where there are two values.
  Raster r_squared;  ///< The fit's R squared; 1 where the height never changes.
};

Trend fit_trend(std::span<const Raster> epochs, std::span<const double> times);

/// The later raster minus the earlier, where both have a value.
Raster difference(const Raster& earlier, const Raster& later);

/// Total growth and erosion over a difference raster. Multiply by the cell area to get volumes.
struct Budget {
  double growth = 0;
  double erosion = 0;  ///< As a positive number.
  double cells = 0;
};

/// Sums a difference raster. Changes no larger than `least` are treated as noise.
Budget budget_of(const Raster& difference, double least);

}  // namespace tinbench
