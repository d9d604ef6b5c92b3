#pragma once
// The `twin` command: from two names to reports and an exit status.

#include "harness/twin/twin.hpp"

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

/// Builds both sides if need be, measures them, publishes the results, and returns the exit status.
int gate(const Request& request);

}  // namespace tinbench::twin
