#pragma once

#include <array>

#include "algorithms/core/mesh.hpp"

namespace tinbench {

/// A triangle of one tile, which a single load fetches.
struct alignas(16) PackedTriangle {
  struct Side {
    std::uint16_t apex;       ///< The corner that faces this side.
    std::uint16_t neighbour;  ///< The triangle beyond it.
  };

  std::array<Side, 3> sides;
  std::uint32_t is_dug;  ///< 1 while it is in a cavity, and otherwise 0.
};

/// Triangles of a CavityBuilder's mesh, from `first` on, as PackedTriangles that count from 0.
/// A triangle that is not in use may hold anything.
void pack_triangles(const Mesh& mesh, TriangleId first, std::span<PackedTriangle> triangles);
void unpack_triangles(std::span<const PackedTriangle> triangles, Mesh& mesh, TriangleId first);

}  // namespace tinbench
