#pragma once

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench {

inline constexpr std::size_t largest_small_ring = 64;

/// Clips the ears of a ring (Meisters 1975), and flips the edges to Delaunay. False, with the mesh
/// untouched, unless the ring is simple. Requires: it has from 3 to largest_small_ring valid
/// points.
bool triangulate_small_ring(Points ring, Mesh& mesh);

}  // namespace tinbench
