#pragma once

#include "harness/accuracy/accuracy.hpp"
#include "harness/accuracy/interpolate_report.hpp"

namespace tinbench::accuracy {

/// The errors from samples of several sizes, all checked at `truth`, or if that is empty, at the
/// same held-out points. Each cell gets its order of convergence.
reports::Chart against_sample_size(const Validator& validator, Dataset truth,
                                   const Options& options, HeightMeasurements& measured);

}  // namespace tinbench::accuracy
