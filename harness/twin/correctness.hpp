// The checks of `twin --verify` and `--cases`: differential testing of the head against the base.
#pragma once

#include "harness/twin/cases.hpp"

namespace tinbench::twin {

/// A pairing for the scorecard, for each saved case and for the search, as far as the options ask
/// for them. It is wrong if the head fails an input that the base does not. Each kind of such
/// failure is shrunk, saved, and added to `results`. Throws InputError.
std::vector<reports::Pairing> check_correctness(const std::array<Side, 2>& sides,
                                                const Options& options, reports::Results& results);

/// The names that those pairings have for the saved cases.
std::vector<std::string> names_of_saved_cases(const Options& options);

}  // namespace tinbench::twin
