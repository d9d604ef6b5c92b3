#pragma once
// `verify -a`: the scorecard of a module on hard cases.

#include "harness/worker/worker.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench {

struct ScorecardRequest {
  std::vector<std::string> specs;
  std::string family;             ///< Empty infers it from the modules.
  std::vector<std::string> data;  ///< Inputs to run in place of the family's hard cases.
  ReadOptions read;
  Contract contract;
  Limits limits{.seconds = 10};
  std::string baseline;  ///< The path of an earlier scorecard, or empty.
  std::string folder;    ///< Where the report and the failing cases go; empty writes no files.
  bool json = false;     ///< Print results.json in place of the table.
  std::string command;   ///< The command line that repeats the run.
  bool explains = true;  ///< Look for a contract that would explain any failures.
};

/// A cell for each module and case, in order. Throws InputError.
reports::Results score_modules(const ScorecardRequest& request);

/// If the data is one folder that a run wrote, fills in the module, family and contract of its
/// failures, where the request has none.
void take_from_saved_run(ScorecardRequest& request);

/// Runs each module once on each case, untimed, prints the scorecard.
/// A wrong answer, a crash and a time-out all fail, even for an inexact peer.
Reply run_scorecard(const ScorecardRequest& request);

}  // namespace tinbench
