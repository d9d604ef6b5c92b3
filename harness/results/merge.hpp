#pragma once

#include <span>

#include "reports/results.hpp"

namespace tinbench {

/// Adds further results of `compare`, or of `accuracy`. Each stays a run of its own, so no time is
/// set against another file's; a dataset that was seen before gains its file's path in its name.
/// Throws InputError for results of another kind.
void merge_results(reports::Results& all, std::span<reports::Results> others,
                   std::span<const std::string> paths);

}  // namespace tinbench
