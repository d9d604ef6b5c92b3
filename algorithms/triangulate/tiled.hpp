#pragma once

#include "algorithms/core/counters.hpp"
#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"
#include "algorithms/core/sites.hpp"

namespace tinbench::tiled {

/// Where the seconds of a run on one thread went, to tell how it would scale.
struct Timeline {
  double dealing = 0;  ///< Dealing the points into tiles, which threads share equally.
  double tiles = 0;    ///< All tiles and seams.
  double longest_chain =
      0;  ///< The slowest tile with the seams that wait for it, one after another.
};

struct Options {
  int threads = 1;
  /// Points per tile, at most about. The default is halved where the tiles would be few.
  std::size_t tile_size = 16384;
  Counters* counters = nullptr;
  Timeline* timeline = nullptr;  ///< If given, the run takes one thread.
};

/// The fastest Delaunay triangulation here: cuts the plane into tiles, runs cavity insertion in
/// each, and merges the tiles as divide and conquer does.
/// Ensures: the mesh is the same, index for index, for any number of threads.
Mesh triangulate(Points points, const Options& options = {});

/// A mesh whose vertices are a copy of the points, in which neighbours are close in memory.
struct SortedMesh {
  Mesh mesh;
  Sites sites;
  bool uses_all = false;  ///< Every site is a vertex. Of repeated ones, only one can be.
};

/// The same triangles, for work that goes on to read the points in the mesh's order.
SortedMesh triangulate_sorted(Points points, const Options& options = {});

}  // namespace tinbench::tiled
