#pragma once

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench::spherical {

/// The origin-centred triangulation of a scan, full or partial (Witzgall 2004, 7.1.2): the convex
/// hull of the origin and the points' directions, less the faces that touch the origin. Triangles
/// turn counter-clockwise seen from outside.
///
/// The hull is exact for the rounded unit vectors p / sqrt(p . p). A point is left out if it is at
/// the origin, if an earlier one has the same direction, or if rounding puts it inside the hull,
/// which takes neighbours within about 1e-7 radians.
Mesh triangulate(Points points, std::span<const double> heights);

}  // namespace tinbench::spherical
