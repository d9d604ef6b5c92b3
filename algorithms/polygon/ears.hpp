#pragma once

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench {

/// Joins each hole to the outer ring by a bridge, clips ears (Meisters 1975), and flips the edges
/// to Delaunay. False, with anything in the mesh, unless the rings are simple, apart, and one with
/// its holes; or if that is taking longer than inserting them as constraints would. Requires: valid
/// points, and starts that rise from 0.
bool triangulate_by_ears(Points points, std::span<const VertexId> ring_starts, Mesh& mesh);

}  // namespace tinbench
