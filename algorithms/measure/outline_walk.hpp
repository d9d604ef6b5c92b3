#pragma once

// Overlay without clipping: a triangle's outline is walked through the other TIN, and the crossings
// are linked into pieces. Every decision is exact. Ties go as if the triangle were shifted by
// (e, e * e) for a tiny e, so shared vertices and edges are no special case.

#include "algorithms/core/predicates.hpp"
#include "algorithms/measure/piece.hpp"

namespace tinbench::overlay {

/// One object serves one thread.
class OutlineWalk {
 public:
  OutlineWalk(const Terrain& surface, const Terrain& base, double level);

  /// Prepares for the triangles from `begin` to `end`, each to be cut once. Their results do not
  /// depend on earlier ones.
  void start(TriangleId begin, TriangleId end);

  /// Calls take(piece) for each part of the surface's triangle t, measured from its first corner,
  /// with the surface's height over the base. Returns false, perhaps after some calls, if the
  /// base's border meets the triangle.
  template <class Take>
  bool cut(TriangleId t, const Take& take) {
    if (!walk_around(t)) return false;
    Piece piece;
    for (std::uint32_t first = 0; first < size_; ++first) {
      if (ring_[first].used && size_ > 3) continue;
      if (!trace(first, piece)) return false;
      take(piece);
      if (size_ == 3) break;
    }
    while (!enclosed_.empty()) {
      if (!take_enclosed(piece)) return false;
      take(piece);
    }
    return true;
  }

 private:
  /// A corner of the triangle, or a crossing from one of the base's triangles into the next.
  struct Node {
    Corner corner;
    HalfedgeId exit;  ///< none at a corner.
    HalfedgeId entry;
    bool used;  ///< No piece is left to start here.
  };

  struct Crossing {
    double share;  ///< Of the way along the side.
    double depth;
    HalfedgeId exit;
    HalfedgeId entry;
  };

  /// The crossings of a side that has been walked from the neighbouring triangle.
  struct Walked {
    std::uint32_t begin = none;
    std::uint32_t end = none;
  };

  /// Where a vertex of the surface lies on the base.
  struct Footing {
    VertexId vertex = none;
    TriangleId triangle = none;
    double height = 0;
  };

  bool walk_around(TriangleId t);
  TriangleId find_triangle(Point p);
  Footing footing_of(VertexId v, TriangleId known);
  TriangleId add_side(std::uint32_t k, TriangleId start);
  bool follow(Corner from, Corner to, TriangleId start);
  bool trace(std::uint32_t first, Piece& piece);
  bool look_beyond(HalfedgeId h);
  bool take_enclosed(Piece& piece);
  [[nodiscard]] Corner base_corner(HalfedgeId h) const;
  [[nodiscard]] bool is_entry(HalfedgeId h) const;

  const Terrain& surface_;
  const Terrain& base_;
  double level_;
  std::vector<Footing> footings_;  ///< Recent ones, by the low bits of the vertex.
  HalfedgeId hint_ = 0;
  HalfedgeId first_side_ = 0;
  std::vector<Walked> walked_;  ///< By half-edge, from first_side_.
  Buffer<Crossing> crossings_;

  TriangleId current_ = none;
  Triangle top_{};  ///< In absolute positions.
  std::vector<Node> ring_ = std::vector<Node>(64);
  std::uint32_t size_ = 0;
  Buffer<std::uint32_t> node_of_;  ///< By entry half-edge; stale unless that node agrees.
  Buffer<TriangleId> enclosed_by_;
  std::vector<TriangleId> enclosed_;  ///< The base's triangles that lie wholly inside, yet to take.
};

}  // namespace tinbench::overlay
