// Constrained Delaunay triangulation of segments that cross, overlap and nearly meet.
#pragma once

#include "harness/families/common/types.hpp"

namespace tinbench::family::crossing {

struct Input {
  std::vector<Point> points;
  std::vector<Segment> segments;

  Arrays arrays() {
    using enum ArrayRef::Role;
    return {{"points", points, positions}, {"segments", segments, pairs}};
  }

  static void conform(Problem& problem, const Contract& contract);
};

using Output = MeshAnswer;

/// How far a segment's chain of edges may be from it, as a share of the largest coordinate.
inline constexpr double chain_reach = 0x1p-42;

Cases cases();
Family describe();

}  // namespace tinbench::family::crossing
