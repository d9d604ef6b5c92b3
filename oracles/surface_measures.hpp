#pragma once

// Reference measurements of a mesh with heights, in extended precision.

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench::oracle {

struct Surface {
  Points points;
  std::span<const double> heights;
  const Mesh& mesh;
};

struct Prisms {
  double area = 0;
  double above = 0;
  double below = 0;
};

/// Volumes above and below height 0, by the closed form for each triangle.
Prisms sum_prisms(const Surface& surface);

/// Volumes above and below a base, where both have triangles, by clipping every pair that may meet.
Prisms sum_prisms(const Surface& surface, const Surface& base);

/// Each point's height minus the mesh's there; NaN off the mesh. `observed`, if given, has the
/// points' heights, and those of `surface` are then only its vertices'.
std::vector<double> residuals(const Surface& surface, std::span<const double> observed = {});

struct CellMeasures {
  double area = 0;
  double perimeter = 0;
  double spacing = Box::infinity;  ///< From its point to the nearest other.
};

/// Each point's Voronoi cell within `frame`, cut out by the bisectors of its edges. Of
/// repeated points, the first has the cell.
std::vector<CellMeasures> measure_cells(const Mesh& delaunay, Points points, const Box& frame);

}  // namespace tinbench::oracle
