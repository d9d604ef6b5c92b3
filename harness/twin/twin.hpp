#pragma once

#include "harness/loading.hpp"
#include "harness/twin/sides.hpp"
#include "harness/worker/worker.hpp"

namespace tinbench::twin {

struct Options {
  std::string family;                ///< Empty infers it from the modules.
  std::vector<std::string> modules;  ///< What to run in a side that is a tinbench build.
  std::vector<std::string> data;
  std::string filter = ".";  ///< Which benchmarks of Google Benchmark programs.
  int threads = 1;
  double threshold = 0.02;
  double alpha = 0.05;
  double seconds = 25;  ///< The time for all cases; each still gets its minimum of blocks.
  std::optional<double> memory_threshold;
  std::optional<double> counter_threshold;
  bool only_new = false;  ///< A case that fails on both sides does not fail the run.
  Contract contract;
  Limits limits;
  LoadOptions load;
};

/// Verifies both sides, then times them in blocks until each case has a verdict or time runs out.
/// A block is ABBA or BAAB, in new processes on one processor, so that drift cancels within a block
/// and blocks are independent.
void run(const Side& base, const Side& head, const Options& options, reports::Results& results);

}  // namespace tinbench::twin
