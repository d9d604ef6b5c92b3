#pragma once

#include "harness/worker/worker.hpp"

namespace tinbench {

struct FuzzOptions {
  std::uint64_t seed = 1;
  double seconds = 20;  ///< For the search; shrinking may take three times as long again.
  std::size_t cases = static_cast<std::size_t>(-1);
  Limits limits{.seconds = 5};
};

struct FuzzResult {
  std::size_t cases = 0;
  std::size_t skipped = 0;
  std::optional<Dataset> input;  ///< The smallest failing input found.
  std::size_t original_size = 0;
  Outcome outcome;
};

/// Tries generated inputs until one fails, then shrinks it while it fails in the same way.
FuzzResult fuzz(const Selection& selection, const FuzzOptions& options);

}  // namespace tinbench
