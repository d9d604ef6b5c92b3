#pragma once

#include "datasets/dataset.hpp"

namespace tinbench {

/// Adds a warning if coordinates that state no system look like degrees, or if the first point, or
/// one at 0, 0, lies far from all others.
void question_positions(Dataset& data, const ReadOptions& options);

}  // namespace tinbench
