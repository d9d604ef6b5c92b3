#pragma once

#include "algorithms/core/counters.hpp"
#include "algorithms/core/mesh.hpp"
#include "algorithms/core/sites.hpp"

namespace tinbench::lawson {

struct Options {
  Order order = Order::brio;
  Counters* counters = nullptr;
};

/// Delaunay triangulation by insertion and edge flips (Witzgall 2004, 3.1).
Mesh triangulate(Points points, const Options& options = {});

}  // namespace tinbench::lawson
