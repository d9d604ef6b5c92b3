#pragma once

#include "platform/exit_status.hpp"
#include "reports/results.hpp"

namespace tinbench {

/// Fills in medians, relative speeds and fitted exponents from the samples. Speeds are relative to
/// the fastest of the family's peers that has no more threads, or if none ran, to the first module.
void summarise(reports::Results& results);

/// The exit status that the results call for. With `strict`, an undecided twin case is not
/// measured.
int exit_status(const reports::Results& results, bool strict = false);

}  // namespace tinbench
