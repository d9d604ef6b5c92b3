#pragma once

// What `grid -m terranni` and `change` share.

#include "cli/options.hpp"
#include "harness/families/grid.hpp"

namespace tinbench::cli {

struct SurveyOptions {
  std::vector<std::string> times;
  double time_step = 1;
  std::optional<terranni::Plan::Backend> device;
  std::optional<std::size_t> memory;
};

void add_survey_options(Arguments& arguments, SurveyOptions& options,
                        const std::string& memory_help = "For TerraNNI's tiles (512M)");

inline bool is_terranni(std::string_view spec) { return spec.starts_with("terranni"); }

/// A TerraNNI job on surveys in their own coordinates, which it holds.
struct TerranniJob {
  TerranniJob(Dataset surveys, const std::string& spec, const SurveyOptions& options,
              std::optional<double> cell, const std::optional<Box>& extent, int threads);
  TerranniJob(const TerranniJob&) = delete;
  TerranniJob& operator=(const TerranniJob&) = delete;
  ~TerranniJob() = default;

  /// The time of each slice; empty for one survey.
  [[nodiscard]] std::vector<double> years() const;

  Dataset data;
  Lattice lattice;  ///< In the input's system.
  terranni::Problem problem;
  terranni::Model model;
  terranni::Plan plan;
};

}  // namespace tinbench::cli
