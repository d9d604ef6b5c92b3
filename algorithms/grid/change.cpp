#include "algorithms/grid/change.hpp"

namespace tinbench {

Trend fit_trend(std::span<const Raster> epochs, std::span<const double> times) {
  Trend trend{Raster(epochs[0].lattice), Raster(epochs[0].lattice)};
  for (std::size_t i = 0; i < trend.rate.values.size(); ++i) {
    // Welford's updates, so that large years and heights cost no digits.
    double count = 0;
    Point mean{0, 0};
    Point3 moments{0, 0, 0};  // tt, tz, zz.
    for (std::size_t k = 0; k < epochs.size(); ++k) {
      const Point sample{times[k], epochs[k].values[i]};
      if (std::isnan(sample.y)) continue;
      const Point before = sample - mean;
      mean = mean + (1 / ++count) * before;
      const Point after = sample - mean;
      moments = {moments.x + before.x * after.x, moments.y + before.x * after.y,
                 moments.z + before.y * after.y};
    }
    if (!(moments.x > 0)) continue;
    trend.rate.values[i] = moments.y / moments.x;
    trend.r_squared.values[i] =
        moments.z > 0 ? std::min(1.0, moments.y * moments.y / (moments.x * moments.z)) : 1;
  }
  return trend;
}

Raster difference(const Raster& earlier, const Raster& later) {
  Raster change(earlier.lattice);
  std::ranges::transform(later.values, earlier.values, change.values.begin(), std::minus<>());
  return change;
}

Budget budget_of(const Raster& difference, double least) {
  Budget budget;
  for (const double change : difference.values) {
    budget.cells += std::isnan(change) ? 0 : 1;
    if (std::abs(change) > least) (change > 0 ? budget.growth : budget.erosion) += std::abs(change);
  }
  return budget;
}

}  // namespace tinbench
