#pragma once

#include "reports/results.hpp"

namespace tinbench::accuracy {

/// Fails `results` where an RMSE, mean, 95th percentile or error of volume has grown by more than
/// `tolerance` over the same cell of `baseline`. Throws InputError if they have no cell in common.
void apply_baseline(const reports::Results& baseline, double tolerance, reports::Results& results);

}  // namespace tinbench::accuracy
