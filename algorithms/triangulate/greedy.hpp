#pragma once

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench::greedy {

/// The greedy triangulation (Witzgall 2004, 6.1): joins pairs of points, shortest first, unless the
/// segment crosses an earlier one or passes through a point. Lengths are compared exactly; equal
/// ones go in lexicographic order of their ends.
Mesh triangulate(Points points);

}  // namespace tinbench::greedy
