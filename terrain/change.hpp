#pragma once

#include "datasets/dataset.hpp"
#include "reports/results.hpp"

namespace tinbench {

struct Epochs {
  std::vector<double> times;  ///< In years, ascending.
  std::vector<Raster> grids;
  double cell_area;  ///< In the horizontal unit, or in square metres for degrees.
};

struct ChangeOptions {
  double min_r_squared = 0.5;
  double min_change = 0;
};

/// Writes the rasters of trends and differences into a folder, and adds the report's sections.
/// Returns the volumes as JSON.
std::string analyse_change(const Epochs& epochs, const Crs& crs, const ChangeOptions& options,
                           const std::string& folder, reports::Results& results);

}  // namespace tinbench
