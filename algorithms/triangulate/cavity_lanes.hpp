#pragma once

// The kernel of CavityBatch, for vectors of any width. Each run of sites has a lane, and offers its
// next site to each batch. A batch walks to a triangle in conflict with each site, digs all the
// cavities breadth first, and then fills them. Every width gives the same mesh, index for index.
//
// Cavities that neither overlap nor share an edge do not change each other. A triangle is marked as
// dug before any of its edges is tested, so of two cavities that meet, at least one sees a mark.
// That one has clashed, and is tried again later.

#include "algorithms/core/hash.hpp"
#include "algorithms/core/lane_table.hpp"
#include "algorithms/core/tuning.hpp"
#include "algorithms/triangulate/cavity_batch.hpp"
#include "algorithms/triangulate/lane_walker.hpp"

namespace tinbench {

template <std::size_t Lanes>
class CavityLanes {
 public:
  // NOLINTNEXTLINE(*-member-init)
  explicit CavityLanes(CavityBatch& batch)
      : batch_(batch),
        coarse_(batch.coarse_),
        triangles_(batch.triangles_.data()),
        spare_(static_cast<TriangleId>(batch.triangles_.size() - 1)) {}

  /// Passes what it cannot insert to CavityBatch::leave_out().
  void insert(const CavityBatch::Run* runs, std::size_t count) {
    groups_ = (count + Lanes - 1) / Lanes;
    for (std::size_t i = 0; i < groups_ * Lanes; ++i) {
      const CavityBatch::Run run = i < count ? runs[i] : CavityBatch::Run{0, 0, 0};
      next_[i] = run.begin;
      end_[i] = run.end;
      near_[i] = run.triangle;
      waited_[i] = 0;
    }
    Runs active = ~Runs{0} >> (most_runs - count);
    auto credit = static_cast<std::ptrdiff_t>(4 * count);
    for (std::uint64_t serial = 0; size_of(active) >= CavityBatch::fewest_runs; ++serial) {
      // Where cavities are long, as between contours, most of them meet, and batches do not pay.
      if (credit <= 0) break;  // Fallback: too many clashes.
      // Two sites that clash may both lose, so each rests for a batch at random.
      const Runs resting = std::exchange(clashed_, 0) & static_cast<Runs>(hash(serial));
      const Runs rooted = take_roots(active & ~resting);
      if (!dig(rooted)) break;  // Fallback: the cavities are too large.
      drop_clashed();
      fill();
      credit += 2 * __builtin_popcount(rooted & ~clashed_) - __builtin_popcount(active);
      active = advance(rooted & ~clashed_);
    }
    for (std::size_t i = 0; i < count; ++i) batch_.leave_out({next_[i], end_[i], near_[i]});
  }

 private:
  using Words = SimdVector<std::uint32_t, Lanes>;
  using Reals = SimdVector<float, Lanes>;
  using Spot = CoarseSites::Several<Reals>;
  using Runs = std::uint32_t;  ///< A set, with a bit for each.

  static constexpr std::size_t half = Lanes / 2;
  static constexpr std::size_t most_runs = CavityBatch::most_runs;
  static constexpr std::size_t most_wedges = Tuning().batch_triangles;
  static constexpr std::size_t most_edges = most_wedges + 3 * most_runs;
  static constexpr std::size_t most_probes = 4 * most_runs / Lanes;
  static constexpr std::size_t steps_per_batch = 4;

  /// An edge with a cavity on its left. Each vertex of a cavity has a slot: a free triangle, which
  /// will join the site to the edge of the rim that starts there.
  struct Edge {
    Words from;   ///< In the high half, the triangle beyond.
    Words to;     ///< In the high half, the vertex of the site.
    Words slots;  ///< That of `from`, and in the high half that of `to`.
    Spot start;   ///< Relative to the site, as is `end`.
    Spot end;
    Spot site;
    unsigned lanes;  ///< Those that hold an edge.
  };

  /// What is beyond an edge.
  struct Probe {
    EnteredTriangle<Lanes> triangle;
    Spot tip;
    unsigned inside;
  };

  /// A wedge is the triangle beyond an Edge, and in the cavity. Its two other edges, which meet at
  /// its tip, are still to be tested. The high halves of its first three fields are the triangles
  /// beyond those edges, and its own. A position takes two fields.
  struct Wedge {
    enum : std::size_t { left, right, tip, to, slots, start, end = 7, tip_at = 9, site = 11 };
  };
  /// An Edge on the rim, and the place of its twin among the words of all triangles.
  struct Rim {
    enum : std::size_t { from, to, slots, twin };
  };

  static std::size_t size_of(unsigned set) { return __builtin_popcount(set); }
  template <class Visit>
  static void for_each_bit(unsigned set, const Visit& visit) {
    for (; set != 0; set &= set - 1) visit(static_cast<unsigned>(__builtin_ctz(set)));
  }

  void count(std::uint64_t Counters::*counter, std::size_t amount) const {
    if (batch_.counters_ != nullptr) [[unlikely]]
      batch_.counters_->*counter += amount;
  }

  /// Takes a few steps towards each site. Returns the runs that have reached a triangle in
  /// conflict, and marks those triangles.
  Runs take_roots(Runs active) {
    for (std::size_t g = 0; g < groups_; ++g)
      walkers_[g].start(triangles_, coarse_, load_lanes<Words>(&near_[g * Lanes]),
                        load_lanes<Words>(&next_[g * Lanes]));
    for (std::size_t step = 1; step < steps_per_batch; ++step) {
      for (std::size_t g = 0; g < groups_; ++g) walkers_[g].step(triangles_, coarse_);
    }
    Runs rooted = 0;
    Runs going = 0;
    for (std::size_t g = 0; g < groups_; ++g) {
      const auto [sides, determinant, error] = coarse_.test<Reals>(walkers_[g].corners);
      rooted |= bits(determinant > error) << g * Lanes;
      going |= bits((error >= 0) & (min(min(sides[0], sides[1]), sides[2]) < 0)) << g * Lanes;
      store_lanes(&near_[g * Lanes], walkers_[g].triangle);
    }
    count(&Counters::walk_steps, steps_per_batch * size_of(active));
    count(&Counters::orientation_tests, 3 * steps_per_batch * size_of(active));
    count(&Counters::circle_tests, size_of(active));

    for_each_bit(active & ~(rooted | going), [&](unsigned i) {
      // Fallback: single precision does not decide, or the walk has left the hull.
      if (batch_.conflicts(next_[i], near_[i])) {
        rooted |= 1U << i;
      } else if (!batch_.leave_ghost(near_[i])) {  // Fallback: it may be a repeat.
        waited_[i] = static_cast<std::uint32_t>(tuning.batch_waits);
      }
    });
    rooted &= active;
    for_each_bit(rooted, [&](unsigned i) {
      // Fallback: two sites start in one triangle.
      if (std::exchange(triangles_[near_[i]].is_dug, 1) != 0) rooted ^= 1U << i;
    });
    return rooted;
  }

  /// Finds the rims of all cavities. False if there is no room, and then no mark is left.
  bool dig(Runs rooted) {
    wedges_ = edges_ = 0;
    test<3>(groups_, [&](std::size_t k, std::size_t g) { return root_edge(k, g, rooted); });
    std::size_t done = 0;
    while (done < wedges_ && wedges_ + 2 * (wedges_ - done) <= tuning.batch_triangles)
      dig_wedges(std::exchange(done, wedges_));
    count(&Counters::edges_replaced, done);
    if (done == wedges_) return true;
    for_each_bit(rooted, [&](unsigned i) { triangles_[near_[i]].is_dug = 0; });
    for (std::size_t i = 0; i < done; ++i) triangles_[frontier_[Wedge::tip][i] >> 16].is_dug = 0;
    return false;
  }

  [[nodiscard]] Edge root_edge(std::size_t k, std::size_t group, Runs rooted) const {
    const LaneWalker<Lanes>& root = walkers_[group];
    const auto vertex = load_lanes<Words>(&next_[group * Lanes]);
    const std::array<Words, 3> slots{root.triangle, 2 * vertex - 2, 2 * vertex - 1};
    const std::size_t from = (k + 1) % 3;
    const std::size_t to = (k + 2) % 3;
    return {halves_of(root.sides[from], root.sides[k]),
            low_half(root.sides[to]) | vertex << 16,
            slots[k] | slots[from] << 16,
            root.corners[from],
            root.corners[to],
            root.site,
            rooted >> group * Lanes & ((1U << Lanes) - 1)};
  }

  /// Marks the wedges from `first` on, and tests their edges.
  void dig_wedges(std::size_t first) {
    const std::size_t end = wedges_;
    frontier_.set(Wedge::left, end, Words{});
    frontier_.set(Wedge::right, end, Words{});
    frontier_.set(Wedge::tip, end, Words{} + (spare_ << 16));
    PackedTriangle* triangles = triangles_;
    for (std::size_t at = first; at < end; at += half) {
#pragma GCC unroll 8
      for (std::size_t i = 0; i < half; ++i)
        triangles[frontier_[Wedge::tip][at + i] >> 16].is_dug = 1;
    }
    for (; first < end; first += half * most_probes) {
      const std::size_t vectors = (end - first + half - 1) / half;
      test<1>(vectors < most_probes ? vectors : most_probes,
              [&](std::size_t /*k*/, std::size_t i) { return wedge_edges(first + i * half, end); });
    }
  }

  /// The left edges of half a vector of wedges, and then their right edges. The tip's slot is the
  /// wedge itself.
  [[nodiscard]] Edge wedge_edges(std::size_t at, std::size_t end) const {
    const auto spot = [&](std::size_t first, std::size_t second) {
      return Spot{frontier_.template both<Reals>(first, second, at),
                  frontier_.template both<Reals>(first + 1, second + 1, at)};
    };
    const auto is_left = lane_numbers<Words>() < half;
    const Words from = frontier_.both(Wedge::left, Wedge::right, at);
    const Words tip = frontier_.both(Wedge::tip, Wedge::tip, at);
    const Words to = frontier_.both(Wedge::to, Wedge::to, at);
    const Words slots = frontier_.both(Wedge::slots, Wedge::slots, at);
    const unsigned lanes = (1U << (end - at < half ? end - at : half)) - 1;
    return {is_left ? from : halves_of(tip, from),
            is_left ? halves_of(tip, to) : to,
            is_left ? halves_of(slots, tip) : halves_of(high_half(tip), slots),
            spot(Wedge::start, Wedge::tip_at),
            spot(Wedge::tip_at, Wedge::end),
            spot(Wedge::site, Wedge::site),
            lanes | lanes << half};
  }

  /// Adds each of edge_at(k < Kinds, i < vectors) to the rim, or the triangle beyond it to the
  /// frontier. Each stage is a loop of its own, short enough for several vectors to overlap.
  template <std::size_t Kinds, class EdgeAt>
  void test(std::size_t vectors, const EdgeAt& edge_at) {
    const auto for_each_edge = [&](const auto& visit) {
      for (std::size_t i = 0; i < vectors; ++i) {
#pragma GCC unroll 3
        for (std::size_t k = 0; k < Kinds; ++k) visit(edge_at(k, i), probes_[Kinds * i + k]);
      }
    };
    for_each_edge([&](const Edge& edge, Probe& probe) {
      probe.triangle = EnteredTriangle<Lanes>::of(triangles_, high_half(edge.from), edge.from);
    });
    for_each_edge([&](const Edge& edge, Probe& probe) {
      probe.tip = coarse_.at<Reals>(low_half(probe.triangle.sides[0])) - edge.site;
    });
    for_each_edge([&](const Edge& edge, Probe& probe) { probe.inside = conflicts(edge, probe); });
    std::size_t wedges = wedges_;
    std::size_t edges = edges_;
    for_each_edge([&](const Edge& edge, const Probe& probe) {
      const std::array<Words, 3>& sides = probe.triangle.sides;
      const unsigned inside = probe.inside;
      frontier_.put(wedges, inside, halves_of(edge.from, sides[1]), sides[2],
                    halves_of(sides[0], edge.from), edge.to, edge.slots, edge.start.x, edge.start.y,
                    edge.end.x, edge.end.y, probe.tip.x, probe.tip.y, edge.site.x, edge.site.y);
      rim_.put(edges, inside ^ edge.lanes, edge.from, edge.to, edge.slots,
               4 * high_half(edge.from) + probe.triangle.entry);
      wedges += size_of(inside);
      edges += size_of(inside ^ edge.lanes);
    });
    count(&Counters::circle_tests, wedges + edges - wedges_ - edges_);
    wedges_ = wedges;
    edges_ = edges;
  }

  /// The lanes whose cavity takes the triangle beyond. Notes the clashes.
  unsigned conflicts(const Edge& edge, const Probe& probe) {
    const auto [sides, determinant, error] = coarse_.test<Reals>({edge.end, edge.start, probe.tip});
    unsigned inside = bits(determinant > error);
    unsigned sure = bits(abs(determinant) > error);
    if (coarse_.is_lattice()) {  // Fallback: off a lattice, a tie needs the exact test.
      // With so small an error no offset reaches 64. In a tie, the diagonal avoids the last point.
      const auto rank = [](Spot p) { return 128 * p.x + p.y; };
      const unsigned ties = ~sure & bits(error < 0.5F);
      inside |= ties & bits(max(rank(edge.end), rank(edge.start)) > max(rank(probe.tip), Reals{}));
      sure |= ties;
    }
    const unsigned met = bits(probe.triangle.is_dug != 0) & edge.lanes;
    if (((met | ~sure) & edge.lanes) != 0) [[unlikely]] {
      const Spilled sites(high_half(edge.to));
      const Spilled beyond(high_half(edge.from));
      for_each_bit(met, [&](unsigned i) { clashed_ |= 1U << run_of(sites.lanes[i]); });
      for_each_bit(edge.lanes & ~sure & ~met, [&](unsigned i) {
        // Fallback: single precision does not decide.
        if (batch_.conflicts(sites.lanes[i], beyond.lanes[i])) inside |= 1U << i;
      });
    }
    return inside & edge.lanes & ~met;
  }

  [[nodiscard]] std::size_t run_of(VertexId site) const {
    std::size_t ended = 0;
    for (std::size_t g = 0; g < groups_; ++g)
      ended += size_of(bits(load_lanes<Words>(&end_[g * Lanes]) - 1 < site));
    return ended;
  }

  /// Sends the edges of the clashed sites to the spare triangle, and takes their marks away. Their
  /// slots cover all that they have dug.
  void drop_clashed() {
    rim_.set(Rim::to, edges_, Words{});
    std::size_t count = 0;
    for_each_bit(clashed_, [&](unsigned run) {
      for (std::size_t at = 0, end = edges_; at < end; at += Lanes) {
        const auto is_out = high_half(rim_.get(Rim::to, at)) == next_[run];
        const Words slots = rim_.get(Rim::slots, at);
        dropped_.put(count, bits(is_out), low_half(slots));
        count += size_of(bits(is_out));
        rim_.set(Rim::slots, at, is_out ? spare_ | spare_ << 16 : slots);
        rim_.set(Rim::twin, at, is_out ? 4 * spare_ : rim_.get(Rim::twin, at));
      }
    });
    for (std::size_t i = 0; i < count; ++i) triangles_[dropped_[0][i]].is_dug = 0;
  }

  /// Writes a triangle for each edge of the rim, and then links the two that lack it.
  void fill() {
    const std::size_t edges = edges_;
    PackedTriangle* triangles = triangles_;
    rim_.set(Rim::slots, edges, Words{} + (spare_ | spare_ << 16));
    rim_.set(Rim::twin, edges, Words{} + 4 * spare_);
    for (std::size_t at = 0; at < edges; at += Lanes) {
      const Words from = rim_.get(Rim::from, at);
      const Words to = rim_.get(Rim::to, at);
      const Words slots = rim_.get(Rim::slots, at);
      scatter_records(triangles, low_half(slots),
                      {halves_of(high_half(to), from), halves_of(from, slots), to, Words{}});
    }
    auto* sides = reinterpret_cast<PackedTriangle::Side*>(triangles);
    for (std::size_t at = 0; at < edges; at += Lanes) {
      const Spilled spokes(4 * high_half(rim_.get(Rim::slots, at)) + 2);
#pragma GCC unroll 16
      for (std::size_t lane = 0; lane < Lanes; ++lane) {
        const auto slot = static_cast<std::uint16_t>(rim_[Rim::slots][at + lane]);
        sides[spokes.lanes[lane]].neighbour = slot;
        sides[rim_[Rim::twin][at + lane]].neighbour = slot;
      }
    }
  }

  /// Moves each run past its site, if that was inserted or has waited too long. Returns the runs
  /// that have more.
  Runs advance(Runs inserted) {
    Runs active = 0;
    for (std::size_t at = 0; at < groups_ * Lanes; at += Lanes) {
      const auto is_in = (inserted >> at & (Words{} + 1) << lane_numbers<Words>()) != 0;
      const auto end = load_lanes<Words>(&end_[at]);
      const auto next = load_lanes<Words>(&next_[at]);
      const Words waited = (is_in | (next >= end)) ? Words{} : load_lanes<Words>(&waited_[at]) + 1;
      store_lanes(&next_[at], is_in ? next + 1 : next);
      store_lanes(&waited_[at], waited);
      const unsigned overdue = bits(waited > static_cast<std::uint32_t>(tuning.batch_waits));
      for_each_bit(overdue << at, [&](unsigned i) {
        batch_.leave_out({next_[i], next_[i] + 1, near_[i]});  // Fallback: a site waits too long.
        ++next_[i];
        waited_[i] = 0;
      });
      active |= bits(load_lanes<Words>(&next_[at]) < end) << at;
    }
    return active;
  }

  CavityBatch& batch_;
  const CoarseSites& coarse_;
  PackedTriangle* triangles_;
  TriangleId spare_;
  Runs clashed_ = 0;
  std::size_t groups_ = 0;  ///< The vectors that the runs fill.
  std::size_t wedges_ = 0;
  std::size_t edges_ = 0;

  // For each run: its next site, its end, a triangle near that site, and the batches that it
  // waited.
  alignas(64) std::array<VertexId, most_runs> next_;
  std::array<VertexId, most_runs> end_;
  std::array<TriangleId, most_runs> near_;
  std::array<std::uint32_t, most_runs> waited_;

  std::array<LaneWalker<Lanes>, most_runs / Lanes> walkers_;
  std::array<Probe, most_probes> probes_;
  LaneTable<Lanes, Wedge::site + 2, most_wedges> frontier_;
  LaneTable<Lanes, Rim::twin + 1, most_edges> rim_;
  LaneTable<Lanes, 1, most_edges> dropped_;
};

}  // namespace tinbench
