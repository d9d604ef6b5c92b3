// Mispredicted branches dominate a plain Bowyer-Watson insertion. Here the walk and the cavity
// search turn each test into index arithmetic, so that only the end of each loop is a surprise.

#include "algorithms/triangulate/cavity_inserter.hpp"

#include <bit>
#include <limits>

#include "algorithms/core/conflict.hpp"

namespace tinbench {
namespace {

using Edge = CavityInserter::Edge;

/// A half-edge's triangle and siblings, with one division for all three.
struct Siblings {
  explicit Siblings(HalfedgeId h)
      : first(std::size_t{h / 3} * 3),
        next(h == first + 2 ? first : std::size_t{h} + 1),
        previous(3 * first + 3 - h - next) {}
  std::size_t first;
  std::size_t next;
  std::size_t previous;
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
  Builder(Kernel kernel, Sites& sites, Mesh& mesh, CavityInserter::Scratch& scratch)
      : kernel_(kernel),
        points_(sites.points.data()),
        ids_(sites.ids.data()),
        apex_(mesh.origin.data()),
        twin_(mesh.twin.data()),
        frontier_(scratch.frontier.data()),
        slots_(scratch.slots.data()),
        rim_(scratch.rim.data()),
        fan_(scratch.fan.data()),
        ghost_(sites.size() - 1) {}

  /// Returns the number of triangles.
  std::uint32_t run(TriangleId first) {
    start_with_first_triangle(3 * first);
    for (VertexId v = 3; v < ghost_; ++v) {
      const Edge found = walk_to(points_[v]);
      if (!merge_if_repeat(v, found)) fill_cavity(v, dig_cavity(points_[v], found.outside));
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
      rim_[k] = {(k + 1) % 3, k, h + k};
      slots_[k] = h + 3 * k + 3;
    }
    fill_cavity(ghost_, 3);
    start_ = {0, 1, h};
    end_ = h + 12;
  }

  /// A stochastic visibility walk. Returns a half-edge (as `outside`, from a to b) of a triangle
  /// that holds p, or of a ghost triangle whose hull edge p lies beyond.
  Edge walk_to(const Point& p) {
    auto [a, b, h] = start_;
    const bool behind = kernel_.orientation(points_[a], points_[b], p) < 0;
    h = select(behind, twin_[h], h);
    const VertexId swap = select(behind, a ^ b, 0);
    a ^= swap;
    b ^= swap;

    const Pair px = both(p.x);
    const Pair py = both(p.y);
    for (std::uint32_t coins = h * 0x9e3779b9U;; coins = std::rotr(coins, 1)) {
      kernel_.count(&Counters::walk_steps);
      // estimate_cross() in two lanes: for the edge from b to c, and the one from a to c.
      const VertexId c = apex_[h];
      const Pair left = (Pair{points_[b].x, points_[a].x} - px) * (both(points_[c].y) - py);
      const Pair right = (Pair{points_[b].y, points_[a].y} - py) * (both(points_[c].x) - px);
      unsigned exits = (bits(left < right) & 1) | (bits(left > right) & 2);
      if (bits(abs(left - right) >= 4 * roundoff * abs(left + right)) == 3) [[likely]] {
        kernel_.count(&Counters::orientation_tests, 2);
      } else {
        if (c == ghost_) break;
        exits = exact_exits(a, b, c, p);
      }
      if (exits == 0) break;
      const bool through_bc = (exits & ~(exits >> 1 & coins) & 1) != 0;
      const Siblings siblings(h);
      h = select(through_bc, twin_[siblings.next], twin_[siblings.previous]);
      a = select(through_bc, c, a);
      b = select(through_bc, b, c);
    }
    return {a, b, h};
  }

  [[gnu::noinline]] unsigned exact_exits(VertexId a, VertexId b, VertexId c, const Point& p) const {
    return (kernel_.orientation(points_[b], points_[c], p) < 0 ? 1 : 0) +
           (kernel_.orientation(points_[c], points_[a], p) < 0 ? 2 : 0);
  }

  bool merge_if_repeat(VertexId v, Edge found) {
    for (const VertexId corner : {found.a, found.b, apex_[found.outside]}) {
      if (bits(as_pair(points_[corner]) == as_pair(points_[v])) == 3) [[unlikely]] {
        ids_[corner] = std::min(ids_[corner], ids_[v]);
        start_ = found;
        return true;
      }
    }
    return false;
  }

  /// Whether p conflicts with the triangle beyond an edge, once the filter has failed.
  [[gnu::noinline]] bool conflicts(const Edge& edge, const Point& p) const {
    const Corners t{edge.b, edge.a, apex_[edge.outside]};
    if (std::max({t.a, t.b, t.c}) == ghost_) return in_conflict(kernel_, points_, t, p, ghost_);
    kernel_.count(&Counters::circle_tests);
    return exact::in_circle(points_[t.a], points_[t.b], points_[t.c], p, kernel_.fallbacks());
  }

  /// Searches breadth first, so that neighbouring tests overlap in the processor. The cavity has no
  /// inner vertex, so it is a tree and needs no marks. Returns the number of edges in rim_.
  std::size_t dig_cavity(const Point& p, HalfedgeId inside_root) {
    const HalfedgeId root = inside_root / 3 * 3;
    std::copy_n(twin_ + root, 3, frontier_);
    slots_[0] = root;
    slots_[1] = end_;
    slots_[2] = end_ + 3;
    end_ += 6;

    std::size_t dug = 0;
    Edge* rim_end = rim_;
    for (const HalfedgeId* head = frontier_; head != frontier_ + 3 + 2 * dug; ++head) {
      const HalfedgeId h = *head;
      const Siblings siblings(h);
      const VertexId a = apex_[siblings.previous];
      const VertexId b = apex_[siblings.next];
      const Estimate estimate = estimate_circle(points_[b], points_[a], points_[apex_[h]], p);
      // Write both outcomes, and keep the one that holds.
      frontier_[3 + 2 * dug] = twin_[siblings.next];
      frontier_[4 + 2 * dug] = twin_[siblings.previous];
      slots_[3 + dug] = static_cast<HalfedgeId>(siblings.first);
      *rim_end = {a, b, h};
      std::size_t inside = estimate.value > 0 ? 1 : 0;
      if (estimate.has_certain_sign()) [[likely]] {
        kernel_.count(&Counters::circle_tests);
      } else {
        inside = conflicts(*rim_end, p) ? 1 : 0;
      }
      dug += inside;
      rim_end += 1 - inside;
    }
    kernel_.count(&Counters::edges_replaced, dug);
    return dug + 3;
  }

  /// Joins v to each edge of the cavity boundary. fan_ finds each new triangle by its first corner.
  void fill_cavity(VertexId v, std::size_t rim_size) {
    for (std::size_t i = 0; i < rim_size; ++i) {
      const auto [a, b, outside] = rim_[i];
      const HalfedgeId h = slots_[i];
      VertexId* apexes = apex_ + h;
      apexes[0] = v;
      apexes[1] = a;
      apexes[2] = b;
      twin_[h] = outside;
      twin_[outside] = h;
      fan_[a] = h + 2;
    }
    // The next walk starts on the cavity boundary edge that lies towards the next site. That is
    // only a hint, so rounding does not matter; but a NaN never passes, so the edge is real.
    const Point centre = points_[v];
    const Point ahead = points_[std::min(v + 1, ghost_)] - centre;
    std::uint32_t towards = none;
    for (std::uint32_t i = 0; i < rim_size; ++i) {
      const auto [a, b, outside] = rim_[i];
      const HalfedgeId spoke = fan_[b];
      const HalfedgeId h = slots_[i] + 1;
      twin_[h] = spoke;
      twin_[spoke] = h;
      const Pair sides = (Pair{points_[a].x, points_[b].x} - centre.x) * Pair{ahead.y, -ahead.y} -
                         (Pair{points_[a].y, points_[b].y} - centre.y) * Pair{ahead.x, -ahead.x};
      towards = select(bits(sides >= 0) == 3, i, towards);
    }
    start_ = towards != none ? Edge{rim_[towards].a, rim_[towards].b, slots_[towards]}
                             : spoke_towards(v, ahead, rim_size);
  }

  /// The real side of the edge from v that points most nearly ahead. On the hull, that is often
  /// the very edge that the next site lies beyond.
  [[gnu::noinline]] Edge spoke_towards(VertexId v, Point ahead, std::size_t rim_size) const {
    Edge best{};
    double best_score = -Box::infinity;
    for (std::size_t i = 0; i < rim_size; ++i) {
      const auto [a, b, outside] = rim_[i];
      if (std::max(a, b) == ghost_) continue;
      for (const Edge spoke : {Edge{v, a, slots_[i] + 2}, Edge{b, v, slots_[i] + 1}}) {
        const Point along = points_[spoke.a + spoke.b - v] - points_[v];
        const double score =
            dot(along, ahead) * std::abs(dot(along, ahead)) / squared_length(along);
        if (score <= best_score) continue;
        best = spoke;
        best_score = score;
      }
    }
    return best;
  }

  Kernel kernel_;
  const Point* points_;
  VertexId* ids_;
  VertexId* apex_;
  HalfedgeId* twin_;
  HalfedgeId* frontier_;
  HalfedgeId* slots_;
  Edge* rim_;
  HalfedgeId* fan_;
  VertexId ghost_;
  HalfedgeId end_ = 0;
  Edge start_{};
};

#ifdef __x86_64__
/// The same code in three-operand instructions, with the same results.
[[gnu::target("avx2,bmi2"), gnu::flatten]] std::uint32_t run_with_avx2(
    Builder<Kernel<false>> builder, TriangleId first) {
  return builder.run(first);
}
#endif

template <class AnyKernel>
[[gnu::flatten]] std::uint32_t run(Builder<AnyKernel> builder, TriangleId first) {
#ifdef __x86_64__
  if constexpr (std::is_same_v<AnyKernel, Kernel<false>>) {
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
      return run_with_avx2(builder, first);
  }
#endif
  return builder.run(first);
}

}  // namespace

std::uint32_t CavityInserter::triangulate(Sites& sites, Mesh& mesh, TriangleId first,
                                          Counters* counters) {
  if (!move_triangle_to_front(sites)) return 0;
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  sites.points.push_back({nan, nan});
  sites.ids.push_back(ghost);
  const std::size_t size = sites.size();
  scratch_.frontier.resize(2 * size + 4);
  scratch_.slots.resize(size + 4);
  scratch_.rim.resize(size + 4);
  scratch_.fan.resize(size);
  const std::uint32_t count = with_kernel(
      counters, [&](auto kernel) { return run(Builder(kernel, sites, mesh, scratch_), first); });
  sites.points.pop_back();
  sites.ids.pop_back();
  return count;
}

}  // namespace tinbench
