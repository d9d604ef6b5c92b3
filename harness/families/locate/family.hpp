#pragma once
// Point location in the Delaunay triangulation.

#include "harness/families/common/types.hpp"

namespace tinbench::family::locate {

using Input = PointSet;

struct Output {
  Buffer<VertexId> corners;  ///< Three for each query, or none three times outside the hull.

  Arrays arrays() { return {{"indices", corners}}; }
};

/// In random order: anywhere in the bounding box, on a point, and midway between two points.
std::vector<Point> queries_for(Points points);

Family describe();

}  // namespace tinbench::family::locate
