#pragma once

#include "reports/results.hpp"

namespace tinbench {

/// Compares a scorecard with an earlier one. Only a case that passed there and does not now fails
/// `results`; other failures are marked as known. Adds a verdict and a table of the changes.
/// Throws InputError if the two have no case in common.
void apply_ratchet(const reports::Results& baseline, reports::Results& results);

}  // namespace tinbench
