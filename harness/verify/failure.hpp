#pragma once
// A failing input: what kinds of failure it shows, and how it is saved.

#include "harness/worker/worker.hpp"

namespace tinbench {

/// The kinds of failure in an outcome: each rule broken, or the signal or message of a crash. Rules
/// that merely follow from another are left out, and so are the numbers in a message.
std::vector<std::string> kinds_of(const Outcome& outcome);

/// Puts the violations of that kind first, and makes one of them the outcome's detail.
void focus_on(Outcome& outcome, const std::string& kind);

/// Letters, digits and hyphens from `text`, for a file name.
std::string slug_of(std::string_view text);

/// The status and its cause, on one line.
std::string finding_of(const Outcome& outcome);

struct SavedFailure {
  std::string input;   ///< The path that write_case() gave.
  std::string replay;  ///< A command that runs the module on it again.
  reports::Image picture;
};

/// Writes the input by write_case(), and its picture as STEM.svg.
SavedFailure save_failure(const Selection& module, const Limits& limits, const Problem& input,
                          const Outcome& outcome, const std::string& stem);

}  // namespace tinbench
