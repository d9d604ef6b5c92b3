#pragma once
// The `grid` command: from files to a raster.

#include "terrain/terranni_job.hpp"

namespace tinbench::terrain {

struct GridRequest {
  std::vector<std::string> sources;
  LoadOptions load;
  SurfaceOptions surface;
  SurveyOptions survey;  ///< A memory limit there selects out-of-core gridding.
  std::string method;    ///< Empty chooses by the kind of input.
  bool extrapolate = false;
  double max_error = 0;  ///< How far smooth stretches may be from the method; see AdaptiveGrid.
  CellOptions cells;
  Product product = Product::elevation;
  std::string output;
  std::string scheduler;  ///< The address of a Dask cluster, or empty.
  std::string job;        ///< Identifies the options, so that only the same job is resumed.
  std::string like;  ///< A raster whose cells and horizontal system the output takes, or empty.
};

/// Writes the raster or picture: in memory, in tiles, or by TerraNNI.
void make_grid(const GridRequest& request);

}  // namespace tinbench::terrain
