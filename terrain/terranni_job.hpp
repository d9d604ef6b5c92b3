#pragma once
// Gridding repeated surveys in space and time.

#include "algorithms/grid/terranni.hpp"
#include "terrain/gridding.hpp"

namespace tinbench::terrain {

struct SurveyOptions {
  std::vector<std::string> times;  ///< A year or date for each file.
  double time_step = 1;            ///< In years.
  std::optional<terranni::Plan::Backend> device;
  std::optional<std::size_t> memory;
};

/// Whether `spec` names a method that grids in space and time.
bool is_space_time_method(const std::string& spec);

/// A TerraNNI problem and the surveys that it points into.
struct TerranniJob {
  TerranniJob(Dataset surveys, const std::string& spec, const SurveyOptions& options,
              CellOptions cells, int threads);
  TerranniJob(const TerranniJob&) = delete;
  TerranniJob& operator=(const TerranniJob&) = delete;
  ~TerranniJob() = default;

  /// The time of each slice; empty for one survey.
  [[nodiscard]] std::vector<double> years() const;

  Dataset data;
  GridGeometry geometry;  ///< In the input's CRS.
  terranni::Problem problem;
  terranni::Model model;
  terranni::Plan plan;
};

/// Runs the job, and writes a raster with one band for each slice.
void write_cube(const TerranniJob& job, const std::string& path);

}  // namespace tinbench::terrain
