#pragma once

#include "datasets/loading.hpp"
#include "harness/accuracy/scores.hpp"

namespace tinbench::accuracy {

/// Writes STEM.csv and STEM.gpkg, in the input's CRS. Each has a row for each check point of each
/// validation, with each method's error.
void write_residuals(std::span<const Scores> validations, std::span<const reports::Cell> cells,
                     const Loaded& input, const std::string& stem);

/// A slope of the terrain, in degrees.
double slope_in_degrees(double rise_over_run, const Crs& crs);

}  // namespace tinbench::accuracy
