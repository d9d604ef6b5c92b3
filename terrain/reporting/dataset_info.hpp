#pragma once

#include "datasets/dataset.hpp"
#include "reports/results.hpp"

namespace tinbench {

/// A dataset's entry in the results. Its pictures show the Delaunay mesh whole if it is small;
/// otherwise that of a sample, and a close-up of the real one.
reports::DatasetInfo describe_dataset(const Dataset& data, bool with_pictures);

}  // namespace tinbench
