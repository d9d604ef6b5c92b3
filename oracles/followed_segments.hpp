#pragma once

#include "algorithms/core/point.hpp"
#include "algorithms/core/segment.hpp"
#include "oracles/violation.hpp"

namespace tinbench::oracle {

/// The edges that make up each segment. A chain that lies exactly on the segment is preferred.
/// Failing that, its vertices may be off the line by 2^-42 of the largest coordinate, as points
/// added on it are. Segments with no such chain go to `violations`. Requires: valid indices.
std::vector<Segment> follow_segments(const Mesh& mesh, Points points,
                                     std::span<const Segment> segments, Violations& violations);

}  // namespace tinbench::oracle
