#pragma once

#include "algorithms/core/counters.hpp"
#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench::sweep_hull {

struct Options {
  Counters* counters = nullptr;
};

/// Delaunay triangulation by growing a convex hull outwards from the middle, with edge flips.
Mesh triangulate(Points points, const Options& options = {});

}  // namespace tinbench::sweep_hull
