#pragma once

#include <vector>

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench {

/// A triangulation that can be edited in place: a mesh closed by ghost triangles, an outgoing
/// half-edge for each vertex, and a count of constraints for each edge.
struct Triangulation {
  Buffer<Point> points;
  Mesh mesh;
  Buffer<HalfedgeId> leaving;        ///< Per vertex: an outgoing half-edge, or none.
  Buffer<std::uint8_t> fixed;        ///< Per half-edge: how many constraints run along it.
  bool has_had_constraints = false;  ///< While this is false, `fixed` is all 0.

  Triangulation() = default;
  /// Requires: `finished` covers the convex hull of the vertices that it uses.
  Triangulation(Buffer<Point> vertices, Mesh finished);

  /// The next half-edge counter-clockwise around the origin of h.
  [[nodiscard]] HalfedgeId around(HalfedgeId h) const { return mesh.twin[previous(h)]; }

  /// The half-edge from a to b, or none.
  [[nodiscard]] HalfedgeId find_edge(VertexId a, VertexId b) const;

  /// Visits the half-edges that leave v, counter-clockwise, the one to the ghost included.
  template <class Visit>
  void for_edges_from(VertexId v, const Visit& visit) const {
    HalfedgeId h = leaving[v];
    do {
      visit(h);
      h = around(h);
    } while (h != leaving[v]);
  }

  void set_fixed(HalfedgeId h, std::uint8_t count) {
    fixed[h] = fixed[mesh.twin[h]] = count;
    has_had_constraints = true;
  }

  /// tinbench::flip(), keeping `leaving` and `fixed` right. Requires: h is not fixed.
  void flip(HalfedgeId h);

  /// Follows the segment from a towards b, and returns the first vertex on it. Each edge passed
  /// goes into `crossed`, directed from the segment's right to its left. Returns none instead on
  /// meeting a constrained edge, which is then the last in `crossed`.
  VertexId trace(VertexId a, VertexId b, std::vector<HalfedgeId>& crossed) const;

  /// Creates the edge from a to b by flipping the edges that trace() found (Witzgall 2004, 3.1.4;
  /// Sloan 1993). Returns it, and appends the other new edges' ends to `made`, if given.
  HalfedgeId force_edge(VertexId a, VertexId b, std::span<const HalfedgeId> crossed,
                        std::vector<std::pair<VertexId, VertexId>>* made = nullptr);
};

}  // namespace tinbench
