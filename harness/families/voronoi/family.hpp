#pragma once
// Voronoi cells within the bounding box.

#include "harness/families/common/types.hpp"

namespace tinbench::family::voronoi {

using Input = PointSet;
/// The areas, the polygons, or both.
struct Output {
  struct Corner {
    double point;  ///< The index of the point whose cell it is on.
    Point position;
  };

  Buffer<double> values;
  Buffer<Corner> corners;

  Arrays arrays() { return {{"values", values}, {"cells", corners}}; }
};

Family describe();

}  // namespace tinbench::family::voronoi
