#pragma once

// Checks for the triangulations that are not Delaunay, each by its own definition.

#include "algorithms/core/point.hpp"
#include "oracles/violation.hpp"

namespace tinbench::oracle {

/// Up to this many points, verify_greedy() compares with brute force.
inline constexpr std::size_t greedy_brute_force_limit = 400;

/// Checks that every edge is the shorter diagonal, and for small sets that the mesh is the greedy
/// one.
Violations verify_greedy(const Mesh& mesh, Points points);

/// Checks that each cell of the points' grid is covered by two triangles if it has four corners,
/// and by one if it has three.
Violations verify_grid_tin(const Mesh& mesh, Points points);

/// Compares with the faces of CGAL's 3D hull of the directions and the origin, less those through
/// the origin. Coplanar faces may be cut differently.
Violations verify_spherical(const Mesh& mesh, Points points, std::span<const double> heights);

/// Checks that `corners` names, for each query, a triangle of `reference` that holds it, or none
/// outside.
Violations verify_locations(const Mesh& reference, Points points, Points queries,
                            std::span<const VertexId> corners);

}  // namespace tinbench::oracle
