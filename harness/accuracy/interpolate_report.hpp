#pragma once

#include "datasets/synthetic/analytic_surfaces.hpp"
#include "harness/accuracy/validation.hpp"
#include "reports/results.hpp"

namespace tinbench::accuracy {

/// What study_heights() measured on one dataset. Lists have one entry for each method.
struct HeightMeasurements {
  const Dataset& data;
  const Terrain& terrain;
  const AnalyticSurface* truth;  ///< Null unless the true surface is known.
  std::string unit;              ///< Of heights.
  GridGeometry geometry;         ///< Of the maps.
  const Validation& validation;
  std::size_t dropped;  ///< Check points where some method has no value.
  std::span<const reports::Cell> cells;
  const reports::Chart& against_size;
  Point profile_start;  ///< The profile runs from here towards +x.
  double profile_length;
  const std::vector<reports::Series>& profiles;
  const std::vector<reports::Image>& hillshades;
};

/// Adds the verdict, the table of errors, the charts and the maps.
void add_height_report(const HeightMeasurements& measured, reports::Results& results);

}  // namespace tinbench::accuracy
