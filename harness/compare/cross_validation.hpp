#pragma once

#include "harness/compare/compare.hpp"

namespace tinbench {

/// A cell for each surface method of an experiment, with its errors by leave-one-out
/// cross-validation. Each seed checks another random sample of the points, the same for all
/// methods.
std::vector<reports::Cell> cross_validate(const Problem& problem, const Experiment& experiment);

}  // namespace tinbench
