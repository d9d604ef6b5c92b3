#pragma once

#include "datasets/dataset.hpp"

namespace tinbench {

/// Small generated inputs of the kinds that have broken triangulation software. Repeated points are
/// left in. Each has its name, and one note that says what makes it hard.
std::vector<Dataset> hard_point_sets();

/// Hard inputs for constrained triangulation. Segments may overlap and pass through points, but do
/// not cross.
std::vector<Dataset> hard_constrained_sets();

}  // namespace tinbench
