#pragma once
// Finding the contract that would explain a failing scorecard.

#include "harness/worker/worker.hpp"

namespace tinbench {

/// The least terms on output under which a run's answer is right; nothing if there are none.
std::optional<Contract> output_terms_for(const Selection& module, const Problem& data,
                                         const Outcome& outcome);

/// One case of a scorecard that has been run.
struct CaseRecord {
  const Problem* data;  ///< Before any terms on input were applied.
  bool failed;
  std::optional<Contract> output_terms;  ///< From output_terms_for().
};

/// A sentence that names the contract with the fewest terms under which no case fails, or says how
/// far the best falls short. To try terms on input, it runs the module again.
std::string explain_failures(const Selection& module, const Limits& limits,
                             std::vector<CaseRecord> cases);

}  // namespace tinbench
