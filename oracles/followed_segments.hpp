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

/// The same for a trimmed mesh, in which any part of a segment may be missing. A segment must still
/// not pass through a triangle. Without `rounded`, vertices count as on it only if they are
/// exactly.
std::vector<Segment> follow_trimmed_segments(const Mesh& mesh, Points points,
                                             std::span<const Segment> segments, bool rounded,
                                             Violations& violations);

/// For a mesh with added points that may lack triangles: the edges that remain of each segment, and
/// the pieces of it that bridge the gaps between them.
std::vector<Segment> follow_segments_over_gaps(const Mesh& mesh, Points points,
                                               std::span<const Segment> segments,
                                               Violations& violations);

/// For segments that cross: every edge that is joined to a segment's end by vertices within `reach`
/// of it. Those must join its two ends; or with `has_gaps`, it must pass through no triangle.
std::vector<Segment> follow_segments_within(const Mesh& mesh, Points points,
                                            std::span<const Segment> segments, double reach,
                                            bool has_gaps, Violations& violations);

}  // namespace tinbench::oracle
