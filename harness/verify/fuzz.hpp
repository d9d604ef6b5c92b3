#pragma once

#include <set>
#include "harness/verify/scales.hpp"
#include "harness/worker/worker.hpp"

namespace tinbench {

struct FuzzOptions {
  std::uint64_t seed = 1;
  double seconds = 20;  ///< For the search; shrinking may take three times as long again.
  std::size_t cases = static_cast<std::size_t>(-1);
  bool keep_going = false;  ///< Search on past the first failure.
  /// If not 0, inputs are uneven, with up to this many points, and the module's options vary.
  std::size_t size = 0;
  Limits limits{.seconds = 5};
  Scales scales;
  bool is_guided = true;  ///< By coverage, if the module was built for that.
  std::string corpus;     ///< The folder that keeps a guided search's inputs, or empty.
  // Failures that do not count.
  std::optional<Selection> base;  ///< Those on an input where this fails too.
  std::set<std::string> known;    ///< Those of these kinds; see lasting_kinds_of().
};

/// One kind of failure, with the smallest input that shows it.
struct FuzzFinding {
  std::string kind;
  Selection module;  ///< With the options that it was run with.
  Problem input;
  Outcome outcome;
  std::size_t first_case = 0;     ///< The number, from 1, of the first input that failed so.
  std::size_t original_size = 0;  ///< That input's points.
  std::size_t count = 0;          ///< How many inputs failed so.
  std::string source;             ///< The name of the first input that failed so.
  std::string trigger;            ///< What about the input it takes, if that was found.
  bool minimal = false;           ///< Shrinking finished before time ran out.
  bool repeatable = true;         ///< It fails in a new process too.
};

struct FuzzResult {
  std::size_t cases = 0;
  std::size_t skipped = 0;
  std::size_t refused = 0;
  std::size_t known = 0;
  std::string guidance;  ///< What a guided search covered; empty for another.
  std::vector<FuzzFinding> findings;
};

/// Tries generated inputs that meet the module's contract until one fails, or with `keep_going`
/// until time runs out. Then shrinks each kind of failure. Ctrl-C returns what it has.
FuzzResult fuzz(const Selection& selection, const FuzzOptions& options);

/// Runs the module on each of the inputs, and shrinks each kind of failure for up to
/// `options.seconds`.
FuzzResult shrink_failures(const Selection& selection, std::span<const Problem> inputs,
                           const FuzzOptions& options);

/// Runs the module on one input, and shrinks that if it fails.
FuzzResult shrink_failure(const Selection& selection, Problem input, const FuzzOptions& options);

}  // namespace tinbench
