#pragma once

#include <vector>

#include "algorithms/core/raster.hpp"
#include "algorithms/interpolate/interpolator.hpp"

namespace tinbench::terrain {

/// A random sample of the cells that --max-error filled, to set beside the method's own heights.
class ErrorSample {
 public:
  /// Every cell with a value has the same chance.
  void add_cells(const Raster& cells);

  /// Logs the largest error, and how many cells exceed `max_error`.
  void report(const Interpolator& method, double max_error, int threads);

 private:
  struct Cell {
    Point position;
    double height;
  };

  std::vector<Cell> cells_;
  std::uint64_t seen_ = 0;
};

}  // namespace tinbench::terrain
