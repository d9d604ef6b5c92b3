#pragma once

#include "algorithms/core/point.hpp"
#include "algorithms/core/segment.hpp"

namespace tinbench::oracle {

/// The ways in which rings fall short of one simple polygon with holes apart from each other.
enum RingFlaw : unsigned {
  touching = 1 << 0,  ///< A position is met twice.
  /// Edges cross or run along each other, rings cross at a vertex, or one has no area.
  crossing = 1 << 1,
  /// It is not one polygon by OGC's Simple Features: a ring after the first is not in that alone, a
  /// ring touches itself, or touches cut the inside apart.
  several_parts = 1 << 2,
};

/// A bit for each flaw, found exactly. Each ring runs from its start among the points to the next
/// one's. Whether there are several parts has no meaning where rings cross.
unsigned flaws_of_rings(Points points, std::span<const VertexId> ring_starts);

/// Each point, and the next on its ring.
std::vector<Segment> edges_of_rings(std::size_t point_count, std::span<const VertexId> ring_starts);

}  // namespace tinbench::oracle
