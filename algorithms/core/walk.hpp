#pragma once

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/predicates.hpp"

namespace tinbench {

/// Where a walk ended.
struct WalkEnd {
  HalfedgeId edge;  ///< A half-edge of the finite triangle that contains the point.
  bool outside;     ///< If set, `edge` is a hull edge with the point strictly on its right.
};

/// Lawson's stochastic walk to p. The random choice of exit ends every cycle, so it works in any
/// triangulation of a convex hull, with or without ghost triangles, and from any half-edge.
template <class Kernel>
WalkEnd stochastic_walk(const Kernel& kernel, const Mesh& mesh, const Point* points,
                        HalfedgeId start, Point p) {
  HalfedgeId entry = start;
  if (mesh.is_ghost(start / 3)) {
    while (mesh.apex(entry) != ghost) entry = next(entry);
    entry = mesh.twin[entry];
  }
  const auto leads_on = [&](HalfedgeId h) {
    return kernel.orientation(points[mesh.origin[h]], points[mesh.target(h)], p) < 0;
  };
  HalfedgeId exit = leads_on(entry) ? entry : none;
  for (std::uint32_t coin = start;; exit = none) {
    kernel.count(&Counters::walk_steps);
    if (exit == none) {
      coin = coin * 1664525 + 1013904223;
      const HalfedgeId first = (coin >> 31) == 0 ? next(entry) : previous(entry);
      const HalfedgeId second = next(entry) + previous(entry) - first;
      exit = leads_on(first) ? first : (leads_on(second) ? second : none);
      if (exit == none) return {entry, false};
    }
    entry = mesh.twin[exit];
    if (entry == none || mesh.apex(entry) == ghost) return {exit, true};
  }
}

}  // namespace tinbench
