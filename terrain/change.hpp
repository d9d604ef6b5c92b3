#pragma once
// The `change` command: trends, growth and erosion between surveys.

#include "reports/results.hpp"
#include "terrain/terranni_job.hpp"

namespace tinbench::terrain {

struct ChangeRequest {
  std::vector<std::string> sources;
  LoadOptions load;
  SurfaceOptions surface;
  SurveyOptions survey;
  std::string method;  ///< Empty keeps matching DEMs as they are, and grids other data by default.
  CellOptions cells;
  double min_r_squared = 0.5;  ///< A cell with a worse fit has no trend.
  double min_change = 0;       ///< Smaller differences add to no volume.
  std::string folder = "tinbench-change";
  std::string command;  ///< The command line that repeats the run.
};

/// The volumes between two epochs, in years.
struct Interval {
  double from;
  double to;
  double growth;
  double erosion;
  double area;
};

struct Changes {
  std::string unit;  ///< Of length.
  std::vector<Interval> intervals;
  reports::Results report;
};

/// Writes the rasters into the folder.
Changes analyse_change(const ChangeRequest& request);

}  // namespace tinbench::terrain
