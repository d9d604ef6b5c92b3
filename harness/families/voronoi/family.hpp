#pragma once
// Voronoi cells within the bounding box.

#include "harness/families/common/types.hpp"

namespace tinbench::family::voronoi {

using Input = PointSet;
using Output = Values;

Family describe();

}  // namespace tinbench::family::voronoi
