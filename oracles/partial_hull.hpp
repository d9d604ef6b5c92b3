#pragma once

#include "algorithms/core/point.hpp"
#include "algorithms/core/segment.hpp"
#include "oracles/violation.hpp"

namespace tinbench::oracle {

/// Fills a mesh out to the convex hull with CGAL's constrained Delaunay triangles, so that verify()
/// can check the whole. Returns the number of triangles added.
///
/// Each added triangle must lie along the hull, or it goes to `violations`: it is joined to the
/// outside by other missing triangles, and its circumcircle meets the hull. Those are the triangles
/// that a finite super-triangle can take away.
/// Requires: valid indices, counter-clockwise triangles, and no edge used twice in one direction.
std::size_t complete_hull(Mesh& mesh, Points points, std::span<const Segment> segments,
                          Violations& violations);

}  // namespace tinbench::oracle
