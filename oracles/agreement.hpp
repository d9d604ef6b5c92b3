#pragma once

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench {

/// How two triangulations of the same points differ, counted in edges that only one of them has.
struct Agreement {
  std::size_t ties = 0;         ///< Diagonals of exactly cocircular quadrilaterals: both are right.
  std::size_t differences = 0;  ///< All others: at least one mesh is wrong.
};

/// Counts the edges that differ. Requires: valid indices, and no repeated points.
Agreement compare_triangles(const Mesh& first, const Mesh& second, Points points);

/// A hash that is equal for equal sets of triangles, whatever their order and first corners.
std::uint64_t triangle_set_hash(const Mesh& mesh);

}  // namespace tinbench
