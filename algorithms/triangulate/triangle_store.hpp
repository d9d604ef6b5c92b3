#pragma once

#include "algorithms/core/mesh.hpp"

namespace tinbench {

/// The edge operations of divide and conquer, on a triangle mesh. A boundary edge is a half-edge
/// with the outer face on its left, so boundaries run clockwise; each lies in a ghost triangle.
/// Bare edges, with the outer face on both sides, are allowed.
///
/// Joining two pieces always takes two more triangles. The caller names a `gap`, a number used
/// once, and they go in slots 2 * gap and 2 * gap + 1; so pieces can be built on separate threads.
class TriangleStore {
 public:
  explicit TriangleStore(Mesh& mesh) : mesh_(&mesh) {}

  [[nodiscard]] VertexId origin(HalfedgeId e) const { return mesh_->origin[e]; }
  [[nodiscard]] VertexId target(HalfedgeId e) const { return mesh_->target(e); }
  [[nodiscard]] HalfedgeId after(HalfedgeId e) const { return next(mesh_->twin[next(e)]); }
  [[nodiscard]] HalfedgeId before(HalfedgeId e) const { return previous(mesh_->twin[previous(e)]); }
  /// The apex of the triangle on the inner side of e; ghost for a bare edge.
  [[nodiscard]] VertexId behind(HalfedgeId e) const { return mesh_->apex(mesh_->twin[e]); }

  /// Starts a piece with a bare edge, and returns its side from a to b.
  HalfedgeId add_edge(std::uint32_t gap, VertexId a, VertexId b) {
    const HalfedgeId e = 6 * gap;
    set_corners(*mesh_, e, a, b, ghost);
    set_corners(*mesh_, e + 3, b, a, ghost);
    link(*mesh_, e, e + 3);
    link(*mesh_, e + 1, e + 5);
    link(*mesh_, e + 2, e + 4);
    return e;
  }

  /// Hangs a new vertex from the target of e, and returns the edge that leads to it.
  HalfedgeId attach(std::uint32_t gap, HalfedgeId e, VertexId v) {
    const HalfedgeId out = add_edge(gap, target(e), v);
    splice(e, out + 3);
    return out;
  }

  /// Joins two pieces by an edge from the target of `from` to the target of `to`, and returns it.
  HalfedgeId bridge(std::uint32_t gap, HalfedgeId from, HalfedgeId to) {
    const HalfedgeId e = attach(gap, from, target(to));
    splice(to, e);
    return e;
  }

  /// Makes a triangle of e and the edge after it, and returns the new boundary edge.
  /// Other boundary edges keep their ids.
  HalfedgeId close(HalfedgeId e) {
    flip(*mesh_, next(e));
    return e;
  }

  /// Removes e and the triangle behind it. Other boundary edges keep their ids.
  void peel(HalfedgeId e) { flip(*mesh_, e); }

  /// Takes over another thread's free records. A triangle store has none, unlike a QuadEdgeStore.
  void absorb(const TriangleStore& /*other*/) {}

 private:
  /// Swaps the edges that come after two boundary edges with the same target.
  void splice(HalfedgeId e, HalfedgeId f) {
    const HalfedgeId beyond_e = mesh_->twin[next(e)];
    link(*mesh_, next(e), mesh_->twin[next(f)]);
    link(*mesh_, next(f), beyond_e);
  }

  Mesh* mesh_;
};

}  // namespace tinbench
