#pragma once

#include <array>

#include "algorithms/core/mesh.hpp"

namespace tinbench {

/// Guibas and Stolfi's record of one edge: both directions of it, and of its dual.
struct QuadEdge {
  std::array<std::uint32_t, 4> origin_next;
  std::array<VertexId, 2> ends;
};

/// TriangleStore's interface over quad-edges. Edge e is rotation e % 4 of record e / 4. Each `gap`
/// number reserves three records, which is enough for any planar graph.
class QuadEdgeStore {
 public:
  using Edge = std::uint32_t;

  explicit QuadEdgeStore(std::span<QuadEdge> records) : records_(records) {}

  [[nodiscard]] VertexId origin(Edge e) const { return records_[e / 4].ends[e / 2 % 2]; }
  [[nodiscard]] VertexId target(Edge e) const { return origin(reverse(e)); }
  [[nodiscard]] Edge after(Edge e) const { return rotate(origin_next(rotate(reverse(e)))); }
  [[nodiscard]] Edge before(Edge e) const { return reverse(origin_next(e)); }
  [[nodiscard]] VertexId behind(Edge e) const {
    const Edge second = after(reverse(e));
    return second != e && after(second) == before(reverse(e)) ? target(second) : ghost;
  }

  Edge add_edge(std::uint32_t gap, VertexId a, VertexId b) {
    for (std::uint32_t record = 3 * gap; record < 3 * gap + 3; ++record) release(record);
    return make_edge(a, b);
  }

  Edge attach(std::uint32_t gap, Edge e, VertexId v) {
    const Edge out = add_edge(gap, target(e), v);
    splice(out, after(e));
    return out;
  }

  Edge bridge(std::uint32_t gap, Edge from, Edge to) {
    const Edge e = attach(gap, from, target(to));
    splice(reverse(e), after(to));
    return e;
  }

  Edge close(Edge e) {
    const Edge second = after(e);
    const Edge inner = make_edge(target(second), origin(e));
    splice(inner, after(second));
    splice(reverse(inner), e);
    return reverse(inner);
  }

  void peel(Edge e) {
    splice(e, after(reverse(e)));
    splice(reverse(e), after(e));
    release(e / 4);
  }

  void absorb(const QuadEdgeStore& other) {
    for (std::uint32_t record = other.free_; record != none;) {
      release(std::exchange(record, records_[record].origin_next[0]));
    }
  }

  /// Converts to a finished mesh. The face on the left of the given edge is the outer one.
  [[nodiscard]] Mesh to_mesh(Edge boundary) const {
    constexpr HalfedgeId outer = none - 1;
    Buffer<HalfedgeId> halfedge(2 * records_.size(), none);
    for (Edge e = boundary; halfedge[e / 2] == none; e = after(e)) halfedge[e / 2] = outer;
    Mesh mesh;
    reserve_triangles(mesh, records_.size() * 2 / 3);
    for (Edge e = 0; e < 4 * records_.size(); e += 2) {
      if (records_[e / 4].ends[0] == none || halfedge[e / 2] != none) continue;
      HalfedgeId h = add_triangle(mesh, origin(e), target(e), target(after(e)));
      for (const Edge side : {e, after(e), before(e)}) {
        if (halfedge[reverse(side) / 2] < outer) link(mesh, h, halfedge[reverse(side) / 2]);
        halfedge[side / 2] = h++;
      }
    }
    return mesh;
  }

 private:
  static Edge rotate(Edge e) { return (e & ~3U) | ((e + 1) & 3U); }
  static Edge reverse(Edge e) { return e ^ 2U; }
  [[nodiscard]] Edge& origin_next(Edge e) const { return records_[e / 4].origin_next[e % 4]; }

  void splice(Edge a, Edge b) {
    std::swap(origin_next(rotate(origin_next(a))), origin_next(rotate(origin_next(b))));
    std::swap(origin_next(a), origin_next(b));
  }

  Edge make_edge(VertexId a, VertexId b) {
    const Edge e = 4 * std::exchange(free_, records_[free_].origin_next[0]);
    records_[e / 4] = {{e, e + 3, e + 2, e + 1}, {a, b}};
    return e;
  }

  void release(std::uint32_t record) {
    records_[record].ends[0] = none;
    records_[record].origin_next[0] = std::exchange(free_, record);
  }

  std::span<QuadEdge> records_;
  std::uint32_t free_ = none;
};

}  // namespace tinbench
