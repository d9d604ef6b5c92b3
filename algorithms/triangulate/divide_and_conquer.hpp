#pragma once

#include "algorithms/core/counters.hpp"
#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench::divide_and_conquer {

enum class Cuts { alternating, vertical };   ///< Alternating cuts are Dwyer's.
enum class Store { triangles, quad_edges };  ///< Herva 2009, 6.2.

struct Options {
  Cuts cuts = Cuts::alternating;
  Store store = Store::triangles;
  int threads = 1;
  Counters* counters = nullptr;
};

/// Delaunay triangulation by Guibas and Stolfi's merges (Herva 2009, 4.1.2 and 6.3).
Mesh triangulate(Points points, const Options& options = {});

}  // namespace tinbench::divide_and_conquer
