#pragma once
// The usual way to triangulate. The other headers of this folder have each algorithm's options.

#include "algorithms/edit/tin.hpp"

namespace tinbench {

/// The Delaunay triangulation. Of repeated points the first is used, and collinear points give no
/// triangle. `threads` does not change the result.
Mesh triangulate(Points points, int threads = 1);

/// The constrained Delaunay triangulation of the convex hull, less the region around each of
/// `holes`, as far as the segments. Throws CrossingError if segments cross; a Tin can split them.
Mesh triangulate(Points points, std::span<const Segment> segments, Points holes = {},
                 int threads = 1);

/// A TIN's triangles, less the region around each of `holes`.
Mesh mesh_outside_holes(Tin tin, Points holes);

}  // namespace tinbench
