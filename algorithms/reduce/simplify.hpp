#pragma once

// TINs on a subset of the points. Each mesh indexes the source's points, and has twins.

#include "algorithms/core/point.hpp"
#include "algorithms/core/segment.hpp"

namespace tinbench::simplify {

/// The surface to simplify. Requires: no two points have the same position.
struct Source {
  Points points;
  std::span<const double> heights;
  /// The full TIN, with twins, if it has breaklines or a boundary other than the convex hull. The
  /// corners of the boundary are always kept.
  const Mesh* mesh = nullptr;
  std::span<const Segment> breaklines;  ///< Edges of `mesh`, which are kept.
  std::span<const VertexId> required;
};

/// When to stop: at whichever limit is reached first. Required vertices may exceed `vertices`.
struct Goal {
  double max_error = 0;  ///< The largest vertical error at any point.
  std::size_t vertices = max_points;
};

enum class Rank {
  deviation,  ///< The point furthest from the surface.
  volume,     ///< The largest distance times triangle area.
};

/// Greedy insertion: repeatedly adds the best-ranked point (Witzgall 2004, 3.2). If `bins` is not
/// 0, it starts with one point from each of about that many bins (3.3).
Mesh bottom_up(const Source& source, const Goal& goal, Rank rank = Rank::deviation,
               std::size_t bins = 0);

/// Keeps points at even steps along a Hilbert curve, whatever their heights (Lucas 2018, 3.2.2).
Mesh hilbert_thinning(const Source& source, const Goal& goal);

enum class Refill {
  delaunay,  ///< Vertex removal (Witzgall 2004, 5.4).
  collapse,  ///< Edge collapse into the best neighbour (Herva 2009, 5.6).
};

/// Decimation: starts from the full TIN, and repeatedly removes the vertex that adds least error.
Mesh top_down(const Source& source, const Goal& goal, Refill refill = Refill::delaunay);

/// The vertices that every method keeps, and the edges between them.
struct Skeleton {
  std::vector<VertexId> vertices;
  std::vector<Segment> edges;
};
Skeleton skeleton_of(const Source& source);

}  // namespace tinbench::simplify
