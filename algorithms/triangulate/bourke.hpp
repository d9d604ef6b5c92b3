#pragma once

#include "algorithms/core/counters.hpp"
#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench::bourke {

struct Options {
  Counters* counters = nullptr;
};

/// Delaunay triangulation by Watson's insertion in x order, with no adjacency: each point is tested
/// against every triangle not yet complete (Bourke 1989). A ghost vertex replaces the paper's
/// finite super-triangle, which loses hull triangles.
Mesh triangulate(Points points, const Options& options = {});

}  // namespace tinbench::bourke
