#pragma once

#include "harness/verify/failure.hpp"

namespace tinbench {

struct Bug {
  const Selection& module;
  const Problem& input;  ///< As the module got it.
  const Outcome& outcome;
  const SavedFailure& saved;
  std::string stem;
  std::string trigger;
  std::string size;  ///< Of the violation, in words.
  bool has_tests;
};

/// Markdown for the library's issue tracker.
std::string bug_report(const Bug& bug);

}  // namespace tinbench
