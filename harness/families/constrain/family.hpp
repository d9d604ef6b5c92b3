#pragma once
// Constrained Delaunay triangulation.

#include "algorithms/edit/tin.hpp"
#include "harness/families/common/types.hpp"

namespace tinbench::family::constrain {

using Input = Pslg;
using Output = MeshAnswer;

/// The method of the module of that name, if it is one of ours.
std::optional<SegmentOptions::Method> method_named(std::string_view spec);

Family describe();

}  // namespace tinbench::family::constrain
