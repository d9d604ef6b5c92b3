#pragma once
// Conforming Delaunay triangulation.

#include "harness/families/common/types.hpp"

namespace tinbench::family::conform {

using Input = Pslg;
using Output = MeshAnswer;

Family describe();

}  // namespace tinbench::family::conform
