// Mispredicted branches dominate a plain Bowyer-Watson insertion. Here the walk and the cavity
// search turn each test into index arithmetic, so that only the end of each loop is a surprise.

#include "algorithms/triangulate/cavity_inserter.hpp"

#include <limits>

#include "algorithms/core/conflict.hpp"

namespace tinbench {
namespace {

using Edge = CavityInserter::Edge;

/// A half-edge's triangle and siblings, with one division for all three.
struct Siblings {
  explicit Siblings(HalfedgeId h)
      : first(h / 3 * 3),
        next(first + ((0b001001U >> (2 * (h - first))) & 3)),
        previous(3 * first + 3 - h - next) {}
  HalfedgeId first;
  HalfedgeId next;
  HalfedgeId previous;
};

/// condition ? a : b, in a form that compilers leave free of branches.
std::uint32_t select(bool condition, std::uint32_t a, std::uint32_t b) {
  return b ^ ((a ^ b) & (0U - static_cast<std::uint32_t>(condition)));
}

/// While it builds, the mesh holds each half-edge's apex in place of its origin, one load nearer
/// to the next test. The ghost is a site with NaN coordinates: it fails every filter, so only the
/// slow paths need to know of it.
template <class Kernel>
class Builder {
 public:
  Builder(Kernel kernel, Sites& sites, Mesh& mesh, Buffer<Edge>& frontier, Buffer<Edge>& rim,
          HalfedgeId* fan)
      : kernel_(kernel),
        points_(sites.points.data()),
        ids_(sites.ids.data()),
        apex_(mesh.origin.data()),
        twin_(mesh.twin.data()),
        frontier_(frontier),
        rim_(rim),
        fan_(fan),
        ghost_(sites.size() - 1) {}

  /// Returns the number of triangles.
  std::uint32_t run(TriangleId first) {
    start_with_first_triangle(3 * first);
    for (VertexId v = 3; v < ghost_; ++v) {
      const Edge found = walk_to(points_[v]);
      if (!merge_if_repeat(v, found)) fill_cavity(v, dig_cavity(points_[v], found));
    }
    for (HalfedgeId h = 3 * first; h < end_; h += 3) {
      const VertexId c = ids_[apex_[h]];
      apex_[h] = ids_[apex_[h + 1]];
      apex_[h + 1] = ids_[apex_[h + 2]];
      apex_[h + 2] = c;
    }
    return end_ / 3 - first;
  }

 private:
  void start_with_first_triangle(HalfedgeId h) {
    for (VertexId k = 0; k < 3; ++k) {
      apex_[h + k] = (k + 2) % 3;
      rim_[k] = {(k + 1) % 3, k, h + k, h + 3 * k + 3};
    }
    fill_cavity(ghost_, 3);
    start_ = h;
    end_ = h + 12;
  }

  /// A stochastic visibility walk. Returns a half-edge (as `outside`, from a to b) of a triangle
  /// that holds p, or of a ghost triangle whose hull edge p lies beyond.
  Edge walk_to(Point p) {
    HalfedgeId h = start_;
    if (apex_[h] == ghost_ || apex_[next(h)] == ghost_ || apex_[previous(h)] == ghost_) {
      while (apex_[h] != ghost_) h = next(h);
      h = twin_[h];
    }
    VertexId a = apex_[next(h)];
    VertexId b = apex_[previous(h)];
    const bool behind = kernel_.orientation(points_[a], points_[b], p) < 0;
    h = select(behind, twin_[h], h);
    const VertexId swap = select(behind, a ^ b, 0);
    a ^= swap;
    b ^= swap;

    while (true) {
      kernel_.count(&Counters::walk_steps);
      const VertexId c = apex_[h];
      const Siblings siblings(h);
      const Estimate side_bc = estimate_cross(points_[b] - p, points_[c] - p);
      const Estimate side_ca = estimate_cross(points_[c] - p, points_[a] - p);
      bool beyond_bc = side_bc.value < 0;
      bool beyond_ca = side_ca.value < 0;
      if (std::abs(side_bc.value) >= side_bc.error && std::abs(side_ca.value) >= side_ca.error)
          [[likely]] {
        kernel_.count(&Counters::orientation_tests, 2);
      } else {
        if (c == ghost_) break;
        beyond_bc = kernel_.orientation(points_[b], points_[c], p) < 0;
        beyond_ca = kernel_.orientation(points_[c], points_[a], p) < 0;
      }
      const unsigned exits =
          static_cast<unsigned>(beyond_bc) + 2 * static_cast<unsigned>(beyond_ca);
      if (exits == 0) break;
      coin_ = coin_ * 1664525 + 1013904223;
      const bool through_bc = exits == 1 + 2 * (coin_ >> 31 & exits >> 1);
      h = select(through_bc, twin_[siblings.next], twin_[siblings.previous]);
      a = select(through_bc, c, a);
      b = select(through_bc, b, c);
    }
    return {a, b, h, 0};
  }

  bool merge_if_repeat(VertexId v, Edge found) {
    const Point p = points_[v];
    for (const VertexId corner : {found.a, found.b, apex_[found.outside]}) {
      if (std::abs(points_[corner].x - p.x) + std::abs(points_[corner].y - p.y) == 0) [[unlikely]] {
        ids_[corner] = std::min(ids_[corner], ids_[v]);
        start_ = found.outside;
        return true;
      }
    }
    return false;
  }

  /// Whether p conflicts with the triangle (a, b, c), once the filter has failed.
  [[gnu::noinline]] bool conflicts(VertexId a, VertexId b, VertexId c, Point p) const {
    return in_conflict(kernel_, points_, {a, b, c}, p, ghost_);
  }

  /// Searches breadth first, so that neighbouring tests overlap in the processor. The cavity has no
  /// inner vertex, so it is a tree and needs no marks. Returns the number of edges in rim_.
  std::uint32_t dig_cavity(Point p, Edge found) {
    Edge* frontier = frontier_.data();
    Edge* rim = rim_.data();
    const Siblings root(found.outside);
    const VertexId root_apex = apex_[found.outside];
    frontier[0] = {found.a, found.b, twin_[found.outside], root.first};
    frontier[1] = {found.b, root_apex, twin_[root.next], end_};
    frontier[2] = {root_apex, found.a, twin_[root.previous], end_ + 3};
    end_ += 6;

    std::size_t limit = frontier_.size() - 2;
    std::size_t tail = 3;
    std::size_t rim_size = 0;
    for (std::size_t head = 0; head < tail; ++head) {
      if (tail >= limit) [[unlikely]] {
        frontier_.resize(2 * frontier_.size());
        rim_.resize(frontier_.size());
        frontier = frontier_.data();
        rim = rim_.data();
        limit = frontier_.size() - 2;
      }
      const auto [a, b, h, slot] = frontier[head];
      const VertexId c = apex_[h];
      const Estimate estimate = estimate_circle(points_[b] - p, points_[a] - p, points_[c] - p);
      bool inside = estimate.value > 0;
      if (estimate.has_certain_sign()) [[likely]] {
        kernel_.count(&Counters::circle_tests);
      } else {
        inside = conflicts(b, a, c, p);
      }
      // Write both outcomes, and keep the one that holds.
      const Siblings siblings(h);
      frontier[tail] = {a, c, twin_[siblings.next], slot};
      frontier[tail + 1] = {c, b, twin_[siblings.previous], siblings.first};
      rim[rim_size] = {a, b, h, slot};
      tail += 2 * static_cast<std::size_t>(inside);
      rim_size += 1 - static_cast<std::size_t>(inside);
    }
    kernel_.count(&Counters::edges_replaced, rim_size - 3);
    return static_cast<std::uint32_t>(rim_size);
  }

  /// Joins v to each edge of the rim. fan_ finds each new triangle by its first corner.
  void fill_cavity(VertexId v, std::uint32_t rim_size) {
    const std::span<const Edge> rim(rim_.data(), rim_size);
    for (const auto [a, b, outside, h] : rim) {
      apex_[h] = v;
      apex_[h + 1] = a;
      apex_[h + 2] = b;
      twin_[h] = outside;
      twin_[outside] = h;
      fan_[a] = h + 2;
    }
    for (const Edge& edge : rim) {
      const HalfedgeId spoke = fan_[edge.b];
      twin_[edge.slot + 1] = spoke;
      twin_[spoke] = edge.slot + 1;
    }
    start_ = rim.back().slot + 1;
  }

  Kernel kernel_;
  const Point* points_;
  VertexId* ids_;
  VertexId* apex_;
  HalfedgeId* twin_;
  Buffer<Edge>& frontier_;
  Buffer<Edge>& rim_;
  HalfedgeId* fan_;
  VertexId ghost_;
  HalfedgeId end_ = 0;
  HalfedgeId start_ = 0;
  std::uint32_t coin_ = 1;
};

}  // namespace

std::uint32_t CavityInserter::triangulate(Sites& sites, Mesh& mesh, TriangleId first,
                                          Counters* counters) {
  if (!move_triangle_to_front(sites)) return 0;
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  sites.points.push_back({nan, nan});
  sites.ids.push_back(ghost);
  fan_.resize(sites.size());
  frontier_.resize(std::max<std::size_t>(frontier_.size(), 64));
  rim_.resize(frontier_.size());
  const std::uint32_t count = with_kernel(counters, [&](auto kernel) {
    return Builder(kernel, sites, mesh, frontier_, rim_, fan_.data()).run(first);
  });
  sites.points.pop_back();
  sites.ids.pop_back();
  return count;
}

}  // namespace tinbench
