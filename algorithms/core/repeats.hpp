#pragma once

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench {

/// For each point, the lowest index that has the same position. Expected linear time.
Buffer<VertexId> first_occurrences(Points points);

}  // namespace tinbench
