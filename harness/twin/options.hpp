#pragma once

#include <functional>

#include "datasets/loading.hpp"
#include "harness/statistics/sequential_test.hpp"
#include "harness/worker/worker.hpp"

namespace tinbench::twin {

enum class Profiler { automatic, perf, callgrind };

/// What to run on two sides, and how to judge it.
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
  std::optional<double> instruction_threshold;
  bool only_new = false;  ///< A case that fails on both sides does not fail the run.
  bool explains = false;  ///< Profile both sides of the cases that changed most.
  Profiler profiler = Profiler::automatic;
  Contract contract;
  Limits limits;
  LoadOptions load;

  // Checks of correctness alone, in which only what the base passes can fail the head.
  bool verifies = false;  ///< By the scorecard, and a search.
  double search_seconds = 10;
  std::vector<std::string> saved_cases;  ///< Files, or folders of them.
  std::string failures_folder;  ///< Where new failures are shrunk into; empty only counts them.

  // For the commands that are built on twin runs.

  std::vector<std::string> only_cases;  ///< By name; empty is all.
  bool is_timed = true;                 ///< If not, a sound case has the verdict "not measured".
  /// Whether a case needs no more blocks. If empty, it needs none once it has a verdict.
  std::function<bool(const SequentialTest::Decision&, std::span<const double> ratios)> has_enough;
};

}  // namespace tinbench::twin
