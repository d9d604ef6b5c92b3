#pragma once

// CGAL's counterparts of the editable TIN. The meshes have corners but no twins.

#include "algorithms/core/point.hpp"
#include "algorithms/core/segment.hpp"
#include "oracles/clock.hpp"
#include "oracles/edit_operation.hpp"

namespace tinbench::oracle {

struct CgalMesh {
  Mesh mesh;
  Buffer<Point> added;  ///< Vertices that follow the given points.
};

enum class CgalGoal { constrained, conforming, refined };

/// Constrained_Delaunay_triangulation_2 by insert_constraints(), then taken as far as `goal`.
/// `min_angle` is in degrees. The regions around `holes` are triangulated, and not refined.
CgalMesh cgal_constrained(Points points, std::span<const Segment> segments, CgalGoal goal,
                          double min_angle, Clock& clock, Points holes = {});

/// The same class on the edges of rings, and then the faces within an odd number of them. Edges
/// that run along each other count once.
CgalMesh cgal_polygon(Points points, std::span<const Segment> edges, Clock& clock);

/// The same class, one edit at a time, each starting its search where the last ended.
Mesh cgal_edit(Points points, std::span<const Operation> operations, Clock& clock);

/// Triangulates the points that are not `chosen` off the clock, then inserts those.
Mesh cgal_insert(Points points, std::span<const VertexId> chosen, Clock& clock);
/// Triangulates all the points off the clock, then removes the chosen ones, in that order.
Mesh cgal_remove(Points points, std::span<const VertexId> chosen, Clock& clock);

/// The area of each point's Voronoi cell within `frame`, from the dual's circumcentres.
/// Requires: the points are distinct, and inside the frame.
Buffer<double> cgal_voronoi_areas(Points points, const Box& frame, Clock& clock);

}  // namespace tinbench::oracle
