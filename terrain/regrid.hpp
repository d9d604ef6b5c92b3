#pragma once
// Turning data into a full regular grid, for the methods that need one.

#include "datasets/loading.hpp"

namespace tinbench::terrain {

struct Regridding {
  double cell = 0;    ///< If positive, resample onto a grid of this step.
  bool fill = false;  ///< Fill the gaps of a grid.

  [[nodiscard]] bool is_active() const { return cell > 0 || fill; }

  /// Fills gaps, in the data's own coordinates. Call it before prepare().
  void fill_grid(Dataset& data, const LoadOptions& load) const;
  /// Resamples by inverse distance, in the computing frame. Call it after prepare().
  void resample_points(Dataset& data) const;
};

}  // namespace tinbench::terrain
