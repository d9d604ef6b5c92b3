#pragma once

#include "harness/loading.hpp"
#include "harness/selection.hpp"
#include "reports/results.hpp"

namespace tinbench::accuracy {

struct Options {
  std::vector<Selection> methods;
  std::string check_file;       ///< Independent check points.
  std::size_t folds = 0;        ///< If at least 2, k-fold in place of leave-one-out.
  std::size_t checks = 10'000;  ///< The most check points to use, unless they come from a file.
  double noise = 0;             ///< The standard deviation added to an analytic surface's samples.
  std::vector<std::size_t> sizes;
  int threads = 1;
  LoadOptions load;
};

/// The ground points, with any noise that is asked for.
Loaded load_samples(const std::string& source, const Options& options);

/// Measures every method on one dataset, and adds cells, sections and a verdict to `results`.
void study(const std::string& source, const Options& options, reports::Results& results);

/// For TerraNNI: its distance from exact Sibson interpolation as its voxels shrink.
void study_discretisation(const std::string& source, const Selection& method,
                          const Options& options, reports::Results& results);

/// Fails `results` where an RMSE, mean, 95th percentile or error of volume has grown by more than
/// `tolerance` over the same cell of `baseline`. Throws InputError if they have no cell in common.
void apply_baseline(const reports::Results& baseline, double tolerance, reports::Results& results);

}  // namespace tinbench::accuracy
