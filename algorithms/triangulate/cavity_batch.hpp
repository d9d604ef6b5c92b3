#pragma once

#include "algorithms/core/counters.hpp"
#include "algorithms/core/mesh.hpp"
#include "algorithms/triangulate/coarse_sites.hpp"

namespace tinbench {

/// Inserts many distant sites at once into the mesh of a CavityBuilder. One insertion is a chain of
/// dependent tests that ends in a mispredicted branch. Here each step is a loop over the
/// independent tests of all the sites, in vector lanes.
class CavityBatch {
 public:
  static constexpr std::size_t most_sites = 16;  ///< With more, their triangles leave the L1 cache.
  static constexpr std::size_t most_vertices = 0x7fff;

  /// A site to insert, and a triangle near it, by its first half-edge.
  struct Member {
    HalfedgeId triangle;
    std::uint16_t vertex;
    std::uint16_t place;  ///< Its index in the batch.
  };

  /// The last of `points` is the ghost.
  CavityBatch(Points points, Mesh& mesh, TriangleId first, Counters* counters);

  /// Sets of members, as a bit for each place.
  struct Outcome {
    std::uint64_t refused;  ///< On the hull, at a vertex, or otherwise unusual.
    std::uint64_t clashed;  ///< Its cavity touched another, so it may be tried again.
    std::uint64_t delayed;  ///< Its walk outlasted the others, and goes on in the next batch.
  };

  /// Inserts all the other members, and moves each one's triangle to its site.
  Outcome insert(std::span<Member> members);

 private:
  /// Marks a vertex as the start of an edge on the rim of a cavity.
  struct Claim {
    std::uint16_t from;
    std::uint16_t tag;  ///< The member's place, plus most_sites for each batch so far.
    HalfedgeId slot;    ///< A free triangle, to join the edge to the new site.
  };

  /// An edge with the cavity of `vertex` on its left.
  struct alignas(16) Edge {
    HalfedgeId outside;
    std::uint16_t vertex;
    std::uint16_t to;
    Claim claim;
  };

  static constexpr std::size_t most_edges = 32 * most_sites;

  template <class Reals>
  std::size_t walk(std::span<Member> members);
  template <class Reals>
  std::size_t dig(std::size_t roots);
  template <class Reals>
  std::uint64_t conflicts_beyond(std::span<const Edge> edges) const;
  std::uint64_t test_exactly(std::span<const Edge> edges, std::uint64_t wanted) const;
  [[nodiscard]] bool wins_clash(const Edge& edge);
  void fill(std::size_t count);

  const Point* points_;
  CoarseSites coarse_;
  VertexId ghost_;
  VertexId* apex_;
  HalfedgeId* twin_;
  HalfedgeId base_;
  Counters* counters_;
  Buffer<Claim> claims_;  ///< The last one, for each vertex.
  std::uint16_t first_tag_ = 0;
  Outcome outcome_{};

  std::array<Member, most_sites + 8> walkers_;
  std::array<Member, most_sites> roots_;
  std::array<std::array<Edge, most_edges + 8>, 2> frontiers_;
  std::array<Edge, most_edges> rim_;
};

}  // namespace tinbench
