#pragma once

#include "datasets/synthetic/analytic_surfaces.hpp"
#include "harness/accuracy/scores.hpp"

namespace tinbench::accuracy {

/// What study_heights() measured on one dataset. Lists have one entry for each method.
struct HeightMeasurements {
  const Survey& survey;
  std::string title;
  Crs crs;
  const AnalyticSurface* truth;  ///< Null unless the true surface is known.
  std::string unit;              ///< Of heights.
  GridGeometry geometry;         ///< Of the maps.
  std::vector<reports::Cell> cells;
  /// The one that the verdict rests on comes first. There are one or two.
  std::vector<Scores> scores;
  double floor = 0;  ///< Errors this small are rounding.
  std::vector<double> map_distances;
  std::vector<std::string> remarks;  ///< For the terminal too.
  std::string residuals;             ///< The name of their files, without an extension.
  std::vector<reports::Chart> charts;
  Point profile_start;  ///< The profile runs from here towards +x.
  double profile_length;
  std::vector<reports::Series> profiles;
  std::vector<reports::Image> hillshades;
  std::string timing;  ///< What the cells' times are, if not one run on the finished TIN.

  [[nodiscard]] const std::string& name(std::size_t m) const { return cells[m].algorithm; }
  /// Null if there are none under this prefix.
  [[nodiscard]] const Scores* scores_of(std::string_view prefix) const {
    const auto found = std::ranges::find(scores, prefix, &Scores::prefix);
    return found != scores.end() ? &*found : nullptr;
  }
};

/// Adds the verdict and the tables of errors.
void add_height_tables(const HeightMeasurements& measured, reports::Results& results);

/// Adds the charts and the maps.
void add_height_figures(const HeightMeasurements& measured, reports::Results& results);

}  // namespace tinbench::accuracy
