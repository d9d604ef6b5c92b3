#pragma once

#include "algorithms/core/counters.hpp"
#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench::tiled {

struct Options {
  int threads = 1;
  std::size_t tile_size = 8192;  ///< Points per tile, at most about. Tiles should fit the L2 cache.
  Counters* counters = nullptr;
};

/// The fastest Delaunay triangulation here: cuts the plane into tiles, runs cavity insertion in
/// each, and merges the tiles as divide and conquer does.
/// Ensures: the mesh is the same, index for index, for any number of threads.
Mesh triangulate(Points points, const Options& options = {});

}  // namespace tinbench::tiled
