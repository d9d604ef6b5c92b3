#pragma once

#include "algorithms/core/point.hpp"
#include "algorithms/core/segment.hpp"
#include "oracles/violation.hpp"

namespace tinbench::oracle {

struct CoverOptions {
  bool delaunay = true;           ///< Edges that are on no ring must be locally Delaunay.
  bool dropped_vertices = false;  ///< A vertex of the rings need not be a corner.
  bool t_junctions = false;       ///< A corner may lie on an edge, or a triangle have no area.
  double tolerance =
      0;  ///< If larger, the distance for Cover::is_rounded, as a share of the extent.
};

struct Cover {
  Violations violations;
  // What the options excused.
  std::size_t dropped_vertices = 0;
  std::size_t t_junctions = 0;
  /// The boundary follows the rings only to within 2^-38 of the largest coordinate. That is
  /// accepted if they cross, or if the mesh has vertices of its own.
  bool is_rounded = false;
};

/// Checks exactly that counter-clockwise triangles cover once the region within an odd number of
/// rings, and nothing else. `edges` are those of the rings, and `vertices` any further points that
/// belong to the polygon. Points are told apart by position alone.
Cover check_cover(const Mesh& mesh, Points points, std::span<const Segment> edges,
                  std::span<const VertexId> vertices, const CoverOptions& options);

}  // namespace tinbench::oracle
