#pragma once

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/raster.hpp"

namespace tinbench::grid_tin {

/// Points recognised as nodes of a lattice.
struct Grid {
  Lattice lattice;
  Buffer<VertexId> nodes;  ///< Row by row: the lowest index of a point there, or none for no data.
  std::vector<double> xs;  ///< Per column: the x that its points share.
  std::vector<double> ys;
};

/// Finds the axis-parallel lattice behind points in any order. Columns and rows must be evenly
/// spaced to within 1% of a step, and at least 1 node in 64 must have a point.
/// Throws NotApplicable, with the reason, otherwise.
Grid recognise(Points points);

/// Puts each point's height at its grid node.
Raster to_raster(const Grid& grid, std::span<const double> heights);

/// Two triangles for each cell with four corners, and one for each with three (Witzgall 2004, 6.2).
/// Ensures: for a full lattice, the same triangles as the Delaunay modules.
Mesh triangulate(const Grid& grid);

inline Mesh triangulate(Points points) { return triangulate(recognise(points)); }

}  // namespace tinbench::grid_tin
