#include "algorithms/triangulate/cavity_batch.hpp"

#include <bit>

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/dispatch.hpp"
#include "algorithms/core/siblings.hpp"

namespace tinbench {
namespace {

static_assert(std::endian::native == std::endian::little, "edges are packed from words");

/// Requires: count is from 1 to 64.
std::uint64_t first_bits(std::size_t count) { return ~std::uint64_t{0} >> (64 - count); }

template <class Visit>
void for_each_bit(std::uint64_t set, const Visit& visit) {
  for (; set != 0; set &= set - 1) visit(static_cast<unsigned>(__builtin_ctzll(set)));
}

}  // namespace

// NOLINTNEXTLINE(*-member-init)
CavityBatch::CavityBatch(Points points, Mesh& mesh, TriangleId first, Counters* counters)
    : points_(points.data()),
      coarse_(points),
      ghost_(static_cast<VertexId>(points.size() - 1)),
      apex_(mesh.origin.data()),
      twin_(mesh.twin.data()),
      base_(3 * first),
      counters_(counters),
      claims_(points.size(), Claim{}) {}

CavityBatch::Outcome CavityBatch::insert(std::span<Member> members) {
  if (first_tag_ >= tuning.batch_tags - 2 * most_sites) {  // Fallback: the tags wrap around.
    std::ranges::fill(claims_, Claim{});
    first_tag_ = 0;
  }
  first_tag_ += most_sites;
  outcome_ = {first_bits(members.size()), 0, 0};
  return with_widest_vectors([&](auto width) {
    using Reals = SimdVector<float, decltype(width)::template lanes<float>>;
    const std::size_t roots = walk<Reals>(members);
    outcome_.refused ^= outcome_.delayed;
    for (const Member& root : std::span(roots_).first(roots)) {
      outcome_.refused ^= std::uint64_t{1} << root.place;
      members[root.place].triangle = root.triangle;
    }
    const std::size_t edges = dig<Reals>(roots);
    if (edges == 0) return Outcome{first_bits(members.size()), 0, 0};
    fill(edges);
    return Outcome{outcome_.refused, outcome_.clashed & ~outcome_.refused, outcome_.delayed};
  });
}

/// Walks until a triangle is surely in conflict; the way there needs no exact test. Returns the
/// number of roots_.
template <class Reals>
std::size_t CavityBatch::walk(std::span<Member> members) {
  constexpr std::size_t width = lanes_in<Reals>;
  constexpr std::size_t stragglers = 2;
  std::ranges::copy(members, walkers_.begin());
  std::size_t count = members.size();
  const std::size_t most_steps = tuning.batch_steps;
  const VertexId* apex = apex_;
  const HalfedgeId* twin = twin_;
  std::size_t roots = 0;
  for (std::size_t step = 0; count > stragglers; ++step) {
    if (step == most_steps) return roots;  // Fallback: long walks.
    if (counters_ != nullptr) {
      counters_->walk_steps += count;
      counters_->circle_tests += count;
      counters_->orientation_tests += 3 * count;
    }
    std::fill_n(&walkers_[count], width, Member(walkers_[0]));
    std::array<std::uint32_t, most_sites> exits;  // NOLINT(*-member-init)
    std::uint64_t arrived = 0;
    std::uint64_t going = 0;
    for (std::size_t i = 0; i < count; i += width) {
      const Member* some = &walkers_[i];
      const auto site = coarse_.gather<Reals>([&](int lane) { return some[lane].vertex; });
      const auto corner = [&](std::size_t k) {
        return coarse_.gather<Reals>([&](int lane) { return apex[some[lane].triangle + k]; }) -
               site;
      };
      const auto [to, sides, determinant, error] =
          coarse_.test<Reals>({corner(0), corner(1), corner(2)});
      const Reals lower = min(sides[0], sides[1]);
      store_lanes(&exits[i], sides[2] < lower ? MaskOf<Reals>{} + 2 : -(sides[1] < sides[0]));
      arrived |= std::uint64_t{bits(determinant > error)} << i;
      going |= std::uint64_t{bits((determinant <= error) & (min(lower, sides[2]) < 0))} << i;
    }
    const std::uint64_t real = first_bits(std::exchange(count, 0));
    for_each_bit(arrived & real, [&](unsigned i) { roots_[roots++] = walkers_[i]; });
    for_each_bit(going & real, [&](unsigned i) {
      const Member walker = walkers_[i];
      walkers_[count] = walker;
      walkers_[count++].triangle = twin[walker.triangle + exits[i]] / 3 * 3;
    });
  }
  for (const Member& walker : std::span(walkers_).first(count)) {
    outcome_.delayed |= std::uint64_t{1} << walker.place;
    members[walker.place].triangle = walker.triangle;
  }
  return roots;
}

/// Grows all cavities a triangle deeper at a time. Returns the number of edges in rim_, or 0 if
/// there is no room for them.
///
/// Cavities with no vertex in common do not change each other. Each vertex goes to the first member
/// that claims it, and a member that loses one has clashed.
template <class Reals>
std::size_t CavityBatch::dig(std::size_t roots) {
  const VertexId* apex = apex_;
  const HalfedgeId* twin = twin_;
  Claim* claims = claims_.data();
  const std::uint16_t first_tag = first_tag_;
  Edge* end = frontiers_[0].data();
  for (const Member& root : std::span(roots_).first(roots)) {
    const std::size_t h = root.triangle;
    const HalfedgeId added = base_ + 6 * root.vertex - 6;
    __builtin_prefetch(apex + added + 18, 1);
    __builtin_prefetch(twin + added + 18, 1);
    const std::array slots{root.triangle, added, added + 3};
    const std::array corners{apex[h], apex[h + 1], apex[h + 2]};
    const std::array outsides{twin[h], twin[h + 1], twin[h + 2]};
    const auto tag = static_cast<std::uint32_t>(first_tag + root.place) << 16;
    for (std::size_t k = 0; k < 3; ++k)
      *end++ = std::bit_cast<Edge>(std::array{outsides[k], root.vertex | corners[(k + 2) % 3] << 16,
                                              corners[(k + 1) % 3] | tag, slots[k]});
  }

  static_assert(Tuning().batch_edges == most_edges && Tuning().batch_vertices == most_vertices);
  const std::size_t room = tuning.batch_edges;
  Edge* rim = rim_.data();
  for (std::size_t depth = 0; end != frontiers_[depth % 2].data(); ++depth) {
    std::span<const Edge> frontier(frontiers_[depth % 2].data(), end);
    // Fallback: the cavities are too large.
    if (static_cast<std::size_t>(rim - rim_.data()) + 2 * frontier.size() > room) return 0;
    std::fill_n(end, lanes_in<Reals>, Edge(frontier[0]));
    end = frontiers_[(depth + 1) % 2].data();
    while (!frontier.empty()) {
      const std::span edges = frontier.first(std::min<std::size_t>(frontier.size(), 64));
      frontier = frontier.subspan(edges.size());
      const std::uint64_t crossed = conflicts_beyond<Reals>(edges);
      if (counters_ != nullptr) counters_->edges_replaced += std::popcount(crossed);
      for_each_bit(crossed, [&](unsigned i) {
        const HalfedgeId h = edges[i].outside;
        const Siblings siblings(h);
        end[0] = end[1] = edges[i];
        end[0].to = end[1].claim.from = static_cast<std::uint16_t>(apex[h]);
        end[0].outside = twin[siblings.next];
        end[1].outside = twin[siblings.previous];
        end[1].claim.slot = static_cast<HalfedgeId>(siblings.first);
        end += 2;
      });
      for_each_bit(crossed ^ first_bits(edges.size()), [&](unsigned i) {
        const Edge& edge = edges[i];
        Claim& claim = claims[edge.claim.from];
        if (claim.tag >= first_tag) [[unlikely]] {
          if (!wins_clash(edge)) return;  // Fallback: either member may lose a clash.
        }
        claim = edge.claim;
        *rim++ = edge;
      });
    }
  }
  return rim - rim_.data();
}

/// Marks the later of the two members that claim the start of an edge.
[[gnu::noinline]] bool CavityBatch::wins_clash(const Edge& edge) {
  const std::uint16_t other = claims_[edge.claim.from].tag;
  (edge.claim.from == ghost_ ? outcome_.refused : outcome_.clashed) |=
      std::uint64_t{1} << std::max(other, edge.claim.tag) % most_sites;
  return other >= edge.claim.tag;
}

/// A bit for each edge. Requires: from 1 to 64 of them, and a vector more that can be read.
template <class Reals>
std::uint64_t CavityBatch::conflicts_beyond(std::span<const Edge> edges) const {
  if (counters_ != nullptr) counters_->circle_tests += edges.size();
  const VertexId* apex = apex_;
  const bool is_lattice = coarse_.is_lattice();
  std::uint64_t conflicts = 0;
  std::uint64_t sure = 0;
  for (std::size_t i = 0; i < edges.size(); i += lanes_in<Reals>) {
    const Edge* some = &edges[i];
    const auto site = coarse_.gather<Reals>([&](int lane) { return some[lane].vertex; });
    const auto [to, sides, determinant, error] = coarse_.test<Reals>(
        {coarse_.gather<Reals>([&](int lane) { return some[lane].to; }) - site,
         coarse_.gather<Reals>([&](int lane) { return some[lane].claim.from; }) - site,
         coarse_.gather<Reals>([&](int lane) { return apex[some[lane].outside]; }) - site});
    auto is_inside = determinant > error;
    auto is_sure = abs(determinant) > error;
    if (is_lattice) {  // Fallback: off a lattice, a tie needs the exact test.
      // With so small an error no offset reaches 64. In a tie, the diagonal avoids the last point.
      const auto rank = [](CoarseSites::Several<Reals> p) { return 128 * p.x + p.y; };
      const auto is_tie = ~is_sure & (error < 0.5F);
      is_inside |= is_tie & (max(rank(to[0]), rank(to[1])) > max(rank(to[2]), Reals{}));
      is_sure |= is_tie;
    }
    conflicts |= std::uint64_t{bits(is_inside)} << i;
    sure |= std::uint64_t{bits(is_sure)} << i;
  }
  const std::uint64_t real = first_bits(edges.size());
  // Fallback: single precision does not decide.
  if ((real & ~sure) != 0) conflicts |= test_exactly(edges, real & ~sure);
  return conflicts & real;
}

[[gnu::noinline]] std::uint64_t CavityBatch::test_exactly(std::span<const Edge> edges,
                                                          std::uint64_t wanted) const {
  std::uint64_t conflicts = 0;
  for_each_bit(wanted, [&](unsigned i) {
    const Corners t{edges[i].to, edges[i].claim.from, apex_[edges[i].outside]};
    const bool is_inside = with_kernel(counters_, [&](auto kernel) {
      return in_conflict(kernel, points_, t, points_[edges[i].vertex], ghost_);
    });
    conflicts |= static_cast<std::uint64_t>(is_inside) << i;
  });
  return conflicts;
}

void CavityBatch::fill(std::size_t count) {
  VertexId* apex = apex_;
  HalfedgeId* twin = twin_;
  const Claim* claims = claims_.data();
  const std::uint64_t left_out = outcome_.refused | outcome_.clashed;
  for (const Edge& edge : std::span(rim_).first(count)) {
    if ((left_out >> edge.claim.tag % most_sites & 1) != 0) [[unlikely]]
      continue;
    const std::size_t slot = edge.claim.slot;
    const HalfedgeId outside = edge.outside;
    const HalfedgeId spoke = claims[edge.to].slot + 2;
    apex[slot] = edge.vertex;
    apex[slot + 1] = edge.claim.from;
    apex[slot + 2] = edge.to;
    twin[slot] = outside;
    twin[outside] = static_cast<HalfedgeId>(slot);
    twin[slot + 1] = spoke;
    twin[spoke] = static_cast<HalfedgeId>(slot + 1);
  }
}

}  // namespace tinbench
