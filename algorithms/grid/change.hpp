#pragma once

// Change between grids of the same lattice (Beutel 2011, section 6).

#include "algorithms/core/raster.hpp"

namespace tinbench {

struct Trend {
  Raster rate;  ///< The least-squares slope of height against time, where there are two values.
  Raster r_squared;  ///< 1 for a cell whose height never changes.
};

Trend fit_trend(std::span<const Raster> epochs, std::span<const double> times);

/// later - earlier, where both have a value.
Raster difference(const Raster& earlier, const Raster& later);

/// Sums of a difference's cells; multiply by the area of one.
struct Budget {
  double growth = 0;
  double erosion = 0;  ///< Positive.
  double cells = 0;
};

/// Changes of no more than `least` either way are taken as noise.
Budget budget_of(const Raster& difference, double least);

}  // namespace tinbench
