#pragma once
// The `fuzz` command: from a module's name to saved failures and an exit status.

#include "harness/verify/fuzz.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench {

struct FuzzRequest {
  std::string spec;
  std::string family;  ///< Empty infers it from the module.
  Contract contract;
  FuzzOptions options;
  std::string data;  ///< A failing file to shrink, in place of a search.
  ReadOptions read;
  std::string folder = "tinbench-fuzz";
  std::string command;  ///< The command line that repeats the run.
};

/// Searches or shrinks, saves and prints each finding.
Reply run_fuzzer(const FuzzRequest& request);

}  // namespace tinbench
