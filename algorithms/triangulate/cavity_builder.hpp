#pragma once

// Mispredicted branches dominate a plain Bowyer-Watson insertion. Here the walk and the cavity
// search turn each test into index arithmetic, so that only the end of each loop is a surprise.

#include <bit>

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/siblings.hpp"
#include "algorithms/core/tuning.hpp"
#include "algorithms/triangulate/cavity_inserter.hpp"

namespace tinbench {

/// Inserts sites one by one. Site v brings the triangles 2v - 2 and 2v - 1, counted from `first`.
/// While it builds, the mesh holds each half-edge's apex in place of its origin, one load nearer
/// to the next test. The ghost is a site with NaN coordinates: it fails every filter, so only the
/// slow paths need to know of it.
template <class Kernel>
class CavityBuilder {
 public:
  /// Starts with the triangle of the first three sites.
  CavityBuilder(Kernel kernel, Sites& sites, Mesh& mesh, TriangleId first,
                CavityInserter::Scratch& scratch)
      : kernel_(kernel),
        mesh_(mesh),
        repeats_(scratch.repeats),
        points_(sites.points.data()),
        ids_(sites.ids.data()),
        apex_(mesh.origin.data()),
        twin_(mesh.twin.data()),
        frontier_(scratch.frontier.data()),
        slots_(scratch.slots.data()),
        rim_(scratch.rim.data()),
        fan_(scratch.fan.data()),
        ghost_(sites.size() - 1),
        base_(3 * first) {
    repeats_.clear();
    for (VertexId k = 0; k < 3; ++k) {
      apex_[base_ + k] = (k + 2) % 3;
      rim_[k] = {(k + 1) % 3, k, base_ + k};
      slots_[k] = base_ + 3 * k + 3;
    }
    fill_cavity(ghost_, 3);
    fan_[ghost_] = base_ + 2;
    start_ = {0, 1, base_};
  }

  void insert(VertexId v) {
    const Edge found = walk_to(points_[v]);
    if (!merge_if_repeat(v, found)) fill_cavity(v, dig_cavity(v, found.outside));
  }

  /// Quicker if v is beyond one hull edge near the last site, and that was too.
  void insert_near_hull(VertexId v) {
    const HalfedgeId edge = hull_ == none ? none : follow_hull(points_[v]);
    if (edge == none) {
      if (hull_ != none) start_at(hull_);
      insert(v);
      hull_ = hull_edge_at(v);
      return;
    }
    const std::size_t rim_size = dig_beyond_hull(v, edge);
    join_to_rim(v, rim_size);
    for (std::size_t i = 0; i < rim_size; ++i) link(mesh_, slots_[i] + 1, fan_[rim_[i].b]);
    hull_ = slots_[1] + 1;
  }

  /// A half-edge near the last site, where the next walk starts.
  [[nodiscard]] HalfedgeId start() const { return start_.outside; }
  void start_at(HalfedgeId h) {
    for (const HalfedgeId side : {h, next(h), previous(h)}) {
      if (apex_[side] == ghost_) h = twin_[side];
    }
    start_ = {apex_[next(h)], apex_[previous(h)], h};
  }

  /// Gives the mesh its usual form, and returns the number of triangles.
  std::uint32_t finish() {
    const HalfedgeId end = close_gaps();
    for (HalfedgeId h = base_; h < end; h += 3) {
      VertexId* corners = apex_ + h;
      const std::array ids{ids_[corners[1]], ids_[corners[2]], ids_[corners[0]]};
      std::ranges::copy(ids, corners);
    }
    return (end - base_) / 3;
  }

 private:
  using Edge = CavityInserter::Edge;

  /// condition ? a : b, in a form that compilers leave free of branches.
  static std::uint32_t select(bool condition, std::uint32_t a, std::uint32_t b) {
    return b ^ ((a ^ b) & (0U - static_cast<std::uint32_t>(condition)));
  }

  [[nodiscard]] HalfedgeId slot_of(VertexId v) const { return base_ + 6 * v - 6; }

  /// Moves the last triangles to those that repeated sites left unused. Returns the new end.
  HalfedgeId close_gaps() {
    std::ranges::sort(repeats_, std::greater<>());
    VertexId last = ghost_;
    for (const VertexId repeat : repeats_) {
      if (repeat == --last) continue;
      for (HalfedgeId k = 0; k < 6; ++k) {
        apex_[slot_of(repeat) + k] = apex_[slot_of(last) + k];
        link(mesh_, slot_of(repeat) + k, twin_[slot_of(last) + k]);
      }
    }
    return slot_of(last);
  }

  /// The hull edge, in its ghost triangle, at the site just inserted; or none.
  [[nodiscard]] HalfedgeId hull_edge_at(VertexId v) const {
    const HalfedgeId first = fan_[ghost_] - 2;
    return apex_[first] == v && apex_[first + 1] == ghost_ ? first + 1 : none;
  }

  /// Looks a few edges along the hull for one that p is beyond, while it is surely behind those on
  /// either side. Returns its half-edge in the ghost triangle, or none.
  [[nodiscard]] HalfedgeId follow_hull(const Point& p) const {
    HalfedgeId h = hull_;
    for (std::size_t step = 0; step < tuning.hull_steps; ++step) {
      kernel_.count(&Counters::walk_steps);
      const Siblings siblings(h);
      const Point a = points_[apex_[siblings.next]];
      const Point b = points_[apex_[siblings.previous]];
      const HalfedgeId after = twin_[siblings.next];
      const HalfedgeId before = twin_[siblings.previous];
      if (const int side = kernel_.orientation(a, b, p); side >= 0) {
        const bool is_alone = side > 0 && kernel_.orientation(b, points_[apex_[after]], p) < 0 &&
                              kernel_.orientation(points_[apex_[before]], a, p) < 0;
        return is_alone ? h : none;  // Fallback: it is beyond several edges, or on one.
      }
      h = static_cast<HalfedgeId>(dot(p - a, b - a) > 0 ? Siblings(after).next
                                                        : Siblings(before).previous);
    }
    return none;  // Fallback: it is too far along the hull.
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
      if (bits(is_cross_certain(left, right)) == 3) [[likely]] {
        kernel_.count(&Counters::orientation_tests, 2);
      } else {
        if (c == ghost_) break;
        exits = exact_exits(a, b, c, p);  // Fallback: the walk needs exact signs.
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
        repeats_.push_back(v);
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
  std::size_t dig_cavity(VertexId v, HalfedgeId inside_root) {
    const Point& p = points_[v];
    const HalfedgeId root = inside_root / 3 * 3;
    std::copy_n(twin_ + root, 3, frontier_);
    slots_[0] = root;
    slots_[1] = slot_of(v);
    slots_[2] = slot_of(v) + 3;

    return dig_from(p, 0);
  }

  /// As dig_cavity(), from a hull edge whose neighbours are known to stay.
  std::size_t dig_beyond_hull(VertexId v, HalfedgeId edge) {
    const Siblings siblings(edge);
    rim_[0] = {apex_[siblings.previous], ghost_, twin_[siblings.next]};
    rim_[1] = {ghost_, apex_[siblings.next], twin_[siblings.previous]};
    frontier_[2] = twin_[edge];
    slots_[0] = static_cast<HalfedgeId>(siblings.first);
    slots_[1] = slot_of(v);
    slots_[2] = slot_of(v) + 3;
    return dig_from(points_[v], 2);
  }

  /// The first `known` of the three edges in frontier_ are in rim_ already.
  std::size_t dig_from(const Point& p, std::size_t known) {
    std::size_t dug = 0;
    Edge* rim_end = rim_ + known;
    for (const HalfedgeId* head = frontier_ + known; head != frontier_ + 3 + 2 * dug; ++head) {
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
        inside = conflicts(*rim_end, p) ? 1 : 0;  // Fallback: so does the cavity.
      }
      dug += inside;
      rim_end += 1 - inside;
    }
    kernel_.count(&Counters::edges_replaced, dug);
    return dug + 3;
  }

  /// Joins v to each edge of the cavity boundary. fan_ finds each new triangle by its first corner.
  void join_to_rim(VertexId v, std::size_t rim_size) {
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
  }

  void fill_cavity(VertexId v, std::size_t rim_size) {
    join_to_rim(v, rim_size);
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
  Mesh& mesh_;
  std::vector<VertexId>& repeats_;
  const Point* points_;
  VertexId* ids_;
  VertexId* apex_;
  HalfedgeId* twin_;
  HalfedgeId* frontier_;
  HalfedgeId* slots_;
  Edge* rim_;
  HalfedgeId* fan_;
  VertexId ghost_;
  HalfedgeId base_;
  Edge start_{};
  HalfedgeId hull_ = none;  ///< An edge at the last site, in a ghost triangle.
};

}  // namespace tinbench
