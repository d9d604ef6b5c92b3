#pragma once

#include <vector>

#include "algorithms/core/counters.hpp"
#include "algorithms/triangulate/coarse_sites.hpp"
#include "algorithms/triangulate/packed_mesh.hpp"

namespace tinbench {

/// Inserts many distant sites at once into the mesh of a CavityBuilder. One insertion is a chain of
/// dependent tests that ends in a mispredicted branch. Here each step is a loop over the
/// independent tests of all the sites, in vector lanes; see cavity_lanes.hpp.
class CavityBatch {
 public:
  static constexpr std::size_t most_runs = 32;  ///< With more, too many cavities meet.
  static constexpr std::size_t fewest_runs = 6;
  static constexpr std::size_t most_vertices = 0x7fff;

  /// Consecutive sites, and a triangle near the first of them.
  struct Run {
    VertexId begin;
    VertexId end;
    TriangleId triangle;
  };

  /// The last of `points` is the ghost. `triangles` is working memory, which may be reused.
  CavityBatch(Points points, Mesh& mesh, TriangleId first, Buffer<PackedTriangle>& triangles,
              Counters* counters);

  /// Inserts most sites of a round of Order::brio, and returns the others. `repeats` are the
  /// earlier sites that brought no triangles.
  const std::vector<Run>& insert_round(VertexId begin, VertexId end,
                                       std::span<const VertexId> repeats);

 private:
  template <std::size_t Lanes>
  friend class CavityLanes;

  /// False if this build has no such code.
  bool insert_with_avx512(const Run* runs, std::size_t count);

  void leave_out(const Run& run);
  [[nodiscard]] bool conflicts(VertexId site, TriangleId t) const;
  /// Moves from a ghost triangle to the real one beside it. False if t is real.
  bool leave_ghost(TriangleId& t) const;

  const Point* points_;
  CoarseSites coarse_;
  VertexId ghost_;
  Mesh& mesh_;
  TriangleId first_;
  std::span<PackedTriangle> triangles_;  ///< The last is a spare, for idle lanes.
  Counters* counters_;
  std::vector<Run> left_out_;
};

}  // namespace tinbench
