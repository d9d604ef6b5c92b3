#pragma once
// Telling heights from the marks that stand for missing ones.

#include "datasets/dataset.hpp"

namespace tinbench {

/// Leaves out the points whose height is NaN, the value of --nodata, or a well-known no-data value
/// far from all other heights. A line loses such heights, or takes them from its other vertices.
/// Throws InputError for a height that is out of range.
void leave_out_missing_heights(Dataset& data, const ReadOptions& options);

/// For readers that mark missing heights as NaN: if all are, the data has no heights.
void settle_has_heights(Dataset& data);

/// Whether 0 lies so far from these other heights that it is unlikely to be one of them.
bool is_zero_far_from(std::vector<double> heights);

/// Throws InputError, with the reader's advice, unless the data has heights.
void require_heights(const Dataset& data);

}  // namespace tinbench
