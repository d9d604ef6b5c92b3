#pragma once

#include <functional>
#include "algorithms/core/point.hpp"
#include "algorithms/core/segment.hpp"
#include "oracles/violation.hpp"

namespace tinbench {

struct VerifyOptions {
  enum class Edges { any, delaunay, shortest_diagonal };
  Edges edges = Edges::delaunay;
  /// Each must be a chain of edges, and those edges are exempt from `edges`.
  std::span<const Segment> segments;
  /// The mesh need not cover the hull or use every point: trimmed surfaces. It must still have a
  /// triangle if the points span one, and no overlap or T-junction. No segment may cut a triangle.
  bool partial = false;
  /// If set, it is asked about each triangle a, b, c whose circle contains the neighbouring vertex
  /// d. Returning true drops that violation.
  std::function<bool(Point a, Point b, Point c, Point d)> excuse_circle;
  /// For verify_allowing(): triangles may be missing from the region around each of these, as far
  /// as the segments that bound it.
  Points holes;
};

/// Checks exactly, in linear time but for the boundary of a partial mesh, that `mesh` triangulates
/// the convex hull of `points` and meets the options. `mesh.twin` may be empty; if not, it is
/// checked too. Of repeated points, any one may be used. No violations means that the mesh is
/// right.
[[nodiscard]] Violations verify(const Mesh& mesh, Points points, const VerifyOptions& options = {});

/// Reverses every triangle if most turn clockwise, and returns whether it did. Any few that turn
/// against the rest are then the ones that verify() reports.
bool reverse_if_clockwise(Mesh& mesh, Points points);

/// Reverses each triangle that turns clockwise. A fold then shows as an overlap.
void turn_counter_clockwise(std::span<VertexId> corners, Points points);

/// The twin of each half-edge, from the corners alone; none on the boundary.
/// Requires: valid indices. Edges used twice in one direction go to `violations`.
Buffer<HalfedgeId> match_edges(const Mesh& mesh, std::size_t vertex_count, Violations& violations);

}  // namespace tinbench
