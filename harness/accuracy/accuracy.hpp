#pragma once

#include "datasets/loading.hpp"
#include "harness/accuracy/runner.hpp"
#include "harness/selection.hpp"
#include "reports/results.hpp"
#include "terrain/build_tin.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench::accuracy {

struct Options {
  std::vector<Selection> methods;
  std::string check_file;   ///< Independent check points.
  std::string cover_field;  ///< Their column that tells open ground from vegetated; empty finds it.
  double check_rmse = 0;    ///< The vertical RMSE of their own survey.
  std::size_t folds = 0;    ///< If at least 2, k-fold in place of leave-one-out.
  double block_side = 0;    ///< If positive, folds are made of squares of this side.
  std::string fold_field;   ///< If given, folds are made of the points that agree in this column.
  bool extrapolate = false;
  terrain::SurfaceOptions surface;
  std::size_t checks = 10'000;  ///< The most check points to use, unless they come from a file.
  double noise = 0;             ///< The standard deviation added to an analytic surface's samples.
  std::vector<std::size_t> sizes;
  int threads = 1;
  LoadOptions load;
  Limits limits{600};  ///< For each run of an outside module.
  Contract contract;
  std::string folder = "tinbench-accuracy";

  [[nodiscard]] bool asks_for_folds() const {
    return folds > 0 || block_side > 0 || !fold_field.empty();
  }
};

/// Throws InputError for data with no heights, or if noise is asked of any but an analytic surface.
void add_asked_noise(Dataset& data, const std::string& source, const Options& options);

/// Reads a source's ground points, and adds any noise that the options ask for.
Loaded load_samples(const std::string& source, const Options& options);

// Each study measures the methods on one dataset, and adds cells, sections and a verdict.

/// Surface methods: errors at check points, or by cross-validation.
void study_heights(const std::string& source, const Options& options, reports::Results& results);
/// TerraNNI: its distance from exact Sibson interpolation as its voxels shrink.
void study_discretisation(const std::string& source, const Options& options,
                          reports::Results& results);
/// Volume methods: the net volume against the analytic surface's, or else the whole TIN's.
void study_volumes(const std::string& source, const Options& options, reports::Results& results);
/// Simplifiers: the errors over all the points, at several vertex counts.
void study_simplifiers(const std::string& source, const Options& options,
                       reports::Results& results);

/// Adds a line about one dataset to the verdict.
void add_verdict(const std::string& dataset, const std::string& sentence,
                 reports::Results& results);

/// A cell for a method that was timed once.
reports::Cell timed_cell(const Selection& method, const std::string& dataset, std::size_t points,
                         double seconds, int threads = 1);

struct Request {
  Options options;  ///< All but its methods.
  std::vector<std::string> specs;
  std::vector<std::string> sweeps;  ///< Each is NAME=V1,V2.
  std::vector<std::string> data;
  std::string family;    ///< Empty infers it from the methods.
  std::string baseline;  ///< The path of earlier results, or empty.
  double tolerance = 0.05;
  bool json = false;
  std::string command;  ///< The command line that repeats the run.
};

/// The `accuracy` command: runs the family's study on each dataset, publishes the results.
Reply run(Request request);

}  // namespace tinbench::accuracy
