#pragma once

#include "terrain/grid.hpp"

namespace tinbench::terrain {

/// Writes the same raster as SurfaceModel::grid(), tile by tile, and resumes an interrupted run of
/// the same job. Throws NotApplicable for what needs all the data at once.
void grid_in_tiles(const GridRequest& request);

}  // namespace tinbench::terrain
