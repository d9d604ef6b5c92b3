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
  std::string data;      ///< A failing file to shrink, in place of a search.
  std::string baseline;  ///< An earlier run's results, or a module, whose failures do not count.
  ReadOptions read;
  std::string folder = "tinbench-fuzz";
  std::string command;  ///< The command line that repeats the run.
};

/// Saves each finding in a folder, with replay.txt, and adds a cell for each and a section to the
/// results. Returns them in words. With `names_kinds`, each file is named after its kind of
/// failure.
std::string save_findings(std::span<const FuzzFinding> findings, const Limits& limits,
                          const std::string& folder, bool names_kinds, reports::Results& results);

/// Searches or shrinks, saves and prints each finding.
Reply run_fuzzer(const FuzzRequest& request);

}  // namespace tinbench
