#pragma once

#include "algorithms/core/counters.hpp"
#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench::sweepline {

struct Options {
  Counters* counters = nullptr;
};

/// Delaunay triangulation by Fortune's sweep, with a beach line and circle events in their exact
/// order (Herva 2009, 4.1.1).
Mesh triangulate(Points points, const Options& options = {});

}  // namespace tinbench::sweepline
