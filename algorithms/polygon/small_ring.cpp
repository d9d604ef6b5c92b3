#include "algorithms/polygon/small_ring.hpp"

#include <bit>

#include "algorithms/core/dispatch.hpp"
#include "algorithms/polygon/boxes.hpp"

namespace tinbench {
namespace {

using VertexSet = std::uint64_t;

constexpr VertexSet only(std::size_t v) { return VertexSet{1} << v; }

class SmallRing {
 public:
  /// Edge i runs from point i to the next.
  explicit SmallRing(Points ring) : ring_(ring), size_(ring.size()) {  // NOLINT(*-member-init)
    for (std::size_t i = 0; i < (size_ + 3) / 4 * 4; ++i) {
      const Point a = ring[std::min(i, size_ - 1)];
      const Point b = ring[i + 1 < size_ ? i + 1 : 0];
      edges_[i / 4].set(i % 4, a, b);
      corners_[i / 4].x[i % 4] = a.x;
      corners_[i / 4].y[i % 4] = a.y;
    }
  }

  /// Whether no two edges meet, but for neighbours at their common end.
  [[nodiscard]] bool edges_are_apart() const {
    for (std::size_t j = 2; j < size_; ++j) {
      const FourBoxes own = FourBoxes::around(ring_[j], ring_[j + 1 < size_ ? j + 1 : 0]);
      VertexSet near = 0;
      for (std::size_t k = 0; 4 * k + 1 < j; ++k) near |= own.meet(edges_[k]) << 4 * k;
      for (near &= (only(j - 1) - 1) & ~VertexSet{j + 1 == size_ ? 1U : 0U}; near != 0;
           near &= near - 1) {
        const auto i = static_cast<std::size_t>(std::countr_zero(near));
        if (segments_meet(ring_[i], ring_[i + 1], ring_[j], ring_[j + 1 < size_ ? j + 1 : 0]))
          return false;
      }
    }
    return true;
  }

  /// Links the vertices counter-clockwise. False if the ring doubles back.
  bool orient() {
    std::array<VertexSet, 3> by_turn{};
    std::size_t lowest = 0;
    for (std::size_t i = 0, before = size_ - 1; i < size_; before = i++) {
      const std::size_t after = i + 1 < size_ ? i + 1 : 0;
      const int turn = orientation(ring_[before], ring_[i], ring_[after]);
      if (turn == 0 && !is_between(ring_[before], ring_[after], ring_[i])) return false;
      by_turn[turn + 1] |= only(i);
      lowest = ring_[i] < ring_[lowest] ? i : lowest;
      before_[i] = static_cast<std::uint8_t>(before);
      after_[i] = static_cast<std::uint8_t>(after);
      beyond_[i] = none;
    }
    const bool is_clockwise = (by_turn[0] & only(lowest)) != 0;
    if (is_clockwise) before_.swap(after_);
    convex_ = by_turn[is_clockwise ? 0 : 2];
    blocking_ = by_turn[1] | by_turn[is_clockwise ? 2 : 0];
    return true;
  }

  void clip_ears(Mesh& mesh) {
    resize_triangles(mesh, size_ - 2);
    VertexSet untried = convex_;

    for (HalfedgeId h = 0; h < mesh.halfedge_count();) {
      // Going on around the ring, and not back to the last cut, keeps fans from forming.
      if (untried == 0) untried = convex_;
      const auto b = static_cast<std::size_t>(std::countr_zero(untried));
      untried &= untried - 1;
      const std::size_t a = before_[b];
      const std::size_t c = after_[b];
      if (!is_ear(a, b, c)) continue;
      set_corners(mesh, h, static_cast<VertexId>(a), static_cast<VertexId>(b),
                  static_cast<VertexId>(c));
      link(mesh, h, beyond_[a]);
      link(mesh, h + 1, beyond_[b]);
      link(mesh, h + 2, after_[c] == a ? beyond_[c] : none);
      beyond_[a] = h + 2;
      after_[a] = static_cast<std::uint8_t>(c);
      before_[c] = static_cast<std::uint8_t>(a);
      for (const std::size_t v : {a, c}) {
        const VertexSet opened =
            orientation(ring_[before_[v]], ring_[v], ring_[after_[v]]) > 0 ? only(v) : 0;
        convex_ |= opened;
        blocking_ &= ~opened;
      }
      convex_ &= ~only(b);
      untried &= ~(only(a) | only(c));
      h += 3;
    }
  }

 private:
  /// If any vertex is in the triangle, then one that is not convex is.
  [[nodiscard]] bool is_ear(std::size_t a, std::size_t b, std::size_t c) const {
    const FourBoxes box = FourBoxes::around(ring_[a], ring_[c]).with(ring_[b]);
    VertexSet near = 0;
    for (std::size_t k = 0; 4 * k < size_; ++k)
      near |= box.meet({corners_[k], corners_[k]}) << 4 * k;
    for (near &= blocking_ & ~(only(a) | only(c)); near != 0; near &= near - 1) {
      if (is_in_triangle(ring_[a], ring_[b], ring_[c], ring_[std::countr_zero(near)])) return false;
    }
    return true;
  }

  std::array<FourBoxes, largest_small_ring / 4> edges_;
  std::array<QuadPoint, largest_small_ring / 4> corners_;
  Points ring_;
  std::size_t size_;
  VertexSet convex_ = 0;
  VertexSet blocking_ = 0;
  std::array<std::uint8_t, largest_small_ring> before_{};
  std::array<std::uint8_t, largest_small_ring> after_{};
  std::array<HalfedgeId, largest_small_ring>
      beyond_;  ///< The twin of the edge that leaves a vertex.
};

/// Lawson's flips, with a bit for each half-edge in place of a stack.
void flip_to_delaunay(Points ring, Mesh& mesh) {
  std::array<VertexSet, 3> suspects{};
  const auto suspect = [&](HalfedgeId h) {
    const HalfedgeId lower = std::min(h, mesh.twin[h]);
    suspects[lower / 64] |= mesh.twin[h] != none ? only(lower % 64) : 0;
  };
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) suspect(h);
  while ((suspects[0] | suspects[1] | suspects[2]) != 0) {
    const HalfedgeId word = suspects[0] != 0 ? 0 : (suspects[1] != 0 ? 1 : 2);
    const HalfedgeId h = 64 * word + std::countr_zero(suspects[word]);
    suspects[word] &= suspects[word] - 1;
    const HalfedgeId g = mesh.twin[h];
    if (g == none || !in_circle(ring[mesh.origin[h]], ring[mesh.origin[g]], ring[mesh.apex(h)],
                                ring[mesh.apex(g)]))
      continue;
    flip(mesh, h);
    for (const HalfedgeId side : {h, next(h), g, next(g)}) suspect(side);
  }
}

}  // namespace

bool triangulate_small_ring(Points ring, Mesh& mesh) {
  return with_best_instructions([&] {
    SmallRing small(ring);
    if (!small.orient() || !small.edges_are_apart()) return false;
    small.clip_ears(mesh);
    flip_to_delaunay(ring, mesh);
    return true;
  });
}

}  // namespace tinbench
