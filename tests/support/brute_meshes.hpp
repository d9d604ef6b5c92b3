#pragma once
// Meshes by brute force, as lists of triangles by position.

#include <set>

#include "algorithms/core/predicates.hpp"
#include "harness/contract.hpp"

namespace tinbench::test::brute {

using Triangle = std::array<Point, 3>;
using Edge = std::array<Point, 2>;

inline Point centroid(const Triangle& t) { return (1.0 / 3) * (t[0] + t[1] + t[2]); }

inline bool holds(const Triangle& t, Point p) {
  return orientation(t[0], t[1], p) >= 0 && orientation(t[1], t[2], p) >= 0 &&
         orientation(t[2], t[0], p) >= 0;
}

/// Every counter-clockwise triple that no wall cuts, and whose circle holds no point that it sees.
std::vector<Triangle> delaunay(Points points, const std::vector<Edge>& walls = {});

struct MeshTerms {
  Contract contract;
  std::vector<Edge> segments;
  bool segments_are_exempt = true;  ///< From the circle test.
  Points holes;
};

/// The triangles, counter-clockwise; nothing if an index or a turn is not allowed.
std::optional<std::vector<Triangle>> triangles_in(const Mesh& mesh, Points points, bool any_turn);

bool is_right(const std::vector<Triangle>& triangles, Points points, const MeshTerms& terms);

}  // namespace tinbench::test::brute
