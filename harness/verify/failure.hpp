#pragma once
// A failing input: what kinds of failure it shows, and how it is saved.

#include "harness/worker/worker.hpp"

namespace tinbench {

/// The kinds of failure in an outcome: each rule broken, or a crash by its cause and the place in
/// its stack. Rules that merely follow from another are left out, and so are the numbers in a
/// message.
std::vector<std::string> kinds_of(const Outcome& outcome);

/// The same, but without line numbers, so that they still match after the code has been edited.
std::vector<std::string> lasting_kinds_of(const Outcome& outcome);
std::vector<std::string> lasting_kinds_of(const reports::Cell& cell);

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

/// What save_failure() adds to a stem, besides the extension of the case.
inline constexpr std::array failure_suffixes{".svg", ".md", ".log", "_test.cpp", "_test.py"};

/// Writes the input by write_case(), its picture, a bug report, tests that need no tinbench, and
/// for a crash all that was printed. `trigger` is from find_trigger().
SavedFailure save_failure(const Selection& module, const Limits& limits, const Problem& input,
                          const Outcome& outcome, const std::string& stem,
                          const std::string& trigger = "");

}  // namespace tinbench
