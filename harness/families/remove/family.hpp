#pragma once
// Removal from a finished Delaunay triangulation.

#include "harness/families/common/types.hpp"

namespace tinbench::family::remove {

using Input = PointSet;
using Output = MeshAnswer;

Family describe();

}  // namespace tinbench::family::remove
