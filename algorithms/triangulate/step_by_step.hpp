#pragma once

#include "algorithms/core/counters.hpp"
#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench::step_by_step {

struct Options {
  Counters* counters = nullptr;
};

/// Delaunay triangulation one final triangle at a time, by searching a k-d tree for each open
/// edge's apex (Herva 2009, 4.1.4).
Mesh triangulate(Points points, const Options& options = {});

}  // namespace tinbench::step_by_step
