#pragma once

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench {

struct PolygonMesh {
  Mesh mesh;
  Buffer<Point> added;  ///< Where rings cross, rounded. As vertices, they follow the given points.
};

/// The constrained Delaunay triangulation of the region within an odd number of rings. Each ring
/// runs from its start among the points to the next one's; no starts mean one ring. Rings may turn
/// either way, repeat points, touch and cross. Throws InputError for starts that do not rise from
/// 0, and where over 254 edges run along each other.
PolygonMesh triangulate_polygon(Points points, std::span<const VertexId> ring_starts = {});

}  // namespace tinbench
