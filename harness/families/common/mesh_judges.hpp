#pragma once
// What the judges of meshes have in common.

#include "harness/families/common/types.hpp"

namespace tinbench {

/// Verifies a constrained Delaunay triangulation under a contract. A clockwise mesh is reversed and
/// accepted. Holes may be left empty or not.
Verdict judge_mesh(Mesh& mesh, Points points, std::span<const Segment> segments, Points holes,
                   const Contract& contract);

/// The Delaunay triangulation of a problem's points.
Verdict judge_delaunay(const Problem& problem, const Settings& settings, MeshAnswer& answer);

/// The same for an outside module, which may add points within the hull.
Verdict judge_with_steiner_points(const Problem& problem, const Settings& settings,
                                  MeshAnswer& answer);

enum class SegmentEdges {
  constrained,  ///< They are exempt from the circle test.
  delaunay,
};

/// Verifies a mesh that may have added points, which may lie on the segments to within rounding.
Verdict judge_with_added_points(const Pslg& input, const Contract& contract, MeshAnswer& answer,
                                SegmentEdges edges);

/// The problem's points, then the answer's.
std::vector<Point> all_vertices(Points given, Points added);

}  // namespace tinbench
