#pragma once

#include "terrain/build_tin.hpp"
#include "terrain/gridding.hpp"
#include "terrain/out_of_core/memory_budget.hpp"

namespace tinbench::large {

struct GridRequest {
  std::vector<std::string> sources;
  LoadOptions load;
  SurfaceOptions surface;
  std::string method;
  bool extrapolate = false;
  std::optional<double> cell;
  std::optional<Box> extent;
  Product product = Product::elevation;
  std::string output;
  Budget budget;
  std::string scheduler;  ///< Dask's address; empty for this process.
  std::string job;        ///< Names all that the result depends on, but for the files' contents.
};

/// Writes the same raster as SurfaceModel::grid(), tile by tile, and resumes an interrupted run of
/// the same job. Throws NotApplicable for what needs all the data at once.
void grid_in_tiles(const GridRequest& request);

}  // namespace tinbench::large
