#pragma once

#include "algorithms/core/counters.hpp"
#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench::lifted_hull {

struct Options {
  Counters* counters = nullptr;
};

/// Delaunay triangulation as the lower convex hull of the points lifted onto a paraboloid, found by
/// quickhull (Herva 2009, 4.1.6).
Mesh triangulate(Points points, const Options& options = {});

}  // namespace tinbench::lifted_hull
