#pragma once
// The commands that time two sides: from names to reports and an exit status.

#include "harness/twin/twin.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench::twin {

struct Request {
  std::string base;
  std::string head;
  Options options;
  BuildOptions build;
  std::string folder = "tinbench-twin";
  std::string history;  ///< A file to append the run to, or empty.
  bool strict = false;  ///< A case that is inconclusive or not measured fails the run.
  std::string command;  ///< The command line that repeats the run.
};

/// Builds both sides if need be, measures them, publishes the results.
Reply gate(const Request& request);

/// Runs the base against itself for the whole time, and reports what the machine can resolve.
Reply calibrate(const Request& request);

/// Measures every nth commit of "A..B" against the base, or against A if there is none. Adds each
/// to the history unless it is there, writes the trend page, and returns the worst exit status.
Reply measure_range(const Request& request, const std::string& range, std::size_t every);

}  // namespace tinbench::twin
