#pragma once
// Insertion into a finished Delaunay triangulation.

#include "harness/families/common/types.hpp"

namespace tinbench::family::insert {

using Input = PointSet;
using Output = MeshAnswer;

/// The points that are inserted.
std::vector<VertexId> every_fourth(const Input& input);

Family describe();

}  // namespace tinbench::family::insert
