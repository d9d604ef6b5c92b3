#pragma once

#include "algorithms/core/counters.hpp"
#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench::radial_sweep {

/// When to flip an edge. The original shortest-diagonal rule does not give a Delaunay
/// triangulation.
enum class Criterion { delaunay, shortest_diagonal };

struct Options {
  Criterion criterion = Criterion::delaunay;
  Counters* counters = nullptr;
};

/// Mirante and Weingarten's triangulation: a fan, its notches filled, then flips (Herva
/// 2009, 4.1.3).
Mesh triangulate(Points points, const Options& options = {});

}  // namespace tinbench::radial_sweep
