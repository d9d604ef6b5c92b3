#pragma once
// The `compare` command: from modules and data, or a study file, to reports and an exit status.

#include "harness/compare/compare.hpp"
#include "terrain/methods/space_time_methods.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench {

struct CompareRequest {
  std::vector<std::string> specs;
  std::vector<std::string> sweeps;  ///< Each is NAME=V1,V2.
  bool chooses_seeds = true;        ///< Whether a sweep may take more than the experiment has.
  std::string family;               ///< Empty infers it from the modules.
  Experiment experiment;  ///< All but its modules. With a study, each experiment's defaults.
  std::string study;      ///< The path of a study file, or empty.
  std::optional<terranni::Plan::Backend> device;  ///< For the modules that are left on auto.
  std::string folder = "tinbench-report";
  std::string command;                    ///< The command line that repeats the run.
  std::string scheduler;                  ///< The address of a Dask cluster, or empty.
  std::vector<std::string> remote_words;  ///< The arguments that the cluster's workers run.
  std::size_t part = SIZE_MAX;            ///< On a cluster's worker: the one part to run and print.
};

/// Verifies and times the modules, publishes the results.
Reply run_comparison(const CompareRequest& request);

}  // namespace tinbench
