#pragma once

#include "algorithms/edit/tin.hpp"

namespace tinbench {

/// The quick routes for the common edits of a Tin: a vertex of modest degree, away from the hull
/// and from constraints. Each replaces the vertex's star at once, where the general routes flip.
/// Where one does not apply, it says so and changes nothing.
class StarEditor {
 public:
  explicit StarEditor(Tin& tin) : tin_(tin), t_(tin.t_) {}

  /// Returns the vertex at p, or none. Requires: `near` is a vertex, and p is valid.
  VertexId insert(Point p, double height, VertexId near);
  /// Requires: v is a vertex, and the Tin has triangles.
  bool remove(VertexId v);

  /// Makes room for this many more points. If they are many, later insertions also fetch the
  /// vertices of each part of the mesh ahead of need.
  void expect(std::size_t count);

 private:
  static constexpr std::size_t most_edges = 32;

  /// An edge around a star, with the star on its left, and the half-edge outside it.
  struct RimEdge {
    VertexId from;
    VertexId to;
    HalfedgeId outside;
  };

  [[nodiscard]] HalfedgeId walk(HalfedgeId start, Point p) const;
  std::size_t dig_cavity(HalfedgeId root, Point p);
  void fill_cavity(VertexId v, std::size_t degree);
  void fetch_vertices_near(HalfedgeId h);
  void fill_polygon(std::size_t first, std::size_t last, HalfedgeId base);

  Tin& tin_;
  Triangulation& t_;
  std::vector<bool> is_fetched_;
  std::array<RimEdge, most_edges + 4> rim_;
  std::array<HalfedgeId, most_edges + 4> slots_;  ///< First half-edges of triangles to reuse.
  std::array<Point, most_edges> corners_;
  std::size_t slots_used_ = 0;
};

}  // namespace tinbench
