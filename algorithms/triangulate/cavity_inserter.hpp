#pragma once

#include <vector>

#include "algorithms/core/counters.hpp"
#include "algorithms/core/mesh.hpp"
#include "algorithms/core/sites.hpp"
#include "algorithms/triangulate/packed_mesh.hpp"

namespace tinbench {

/// Bowyer-Watson insertion of sites in their given order. Its buffers are reused between calls.
class CavityInserter {
 public:
  /// The triangles are the same at any pace.
  enum class Pace {
    one_by_one,
    in_batches,  ///< For sites in Order::brio that fit the cache.
    along_hull,  ///< For sites that follow a convex curve.
  };

  /// Writes the Delaunay triangulation and its ghost triangles into `mesh`, from triangle `first`
  /// on, and returns their number: 2n - 2 for n distinct sites, or 0 if they are collinear. Its
  /// vertices are `sites.ids`; of repeated sites, the lowest id is used. May reorder the sites.
  /// Requires: the mesh has room.
  std::uint32_t triangulate(Sites& sites, Mesh& mesh, TriangleId first, Counters* counters,
                            Pace pace = Pace::one_by_one);

  /// An edge of the cavity boundary, with the cavity on its left, and the half-edge outside it.
  struct Edge {
    VertexId a;
    VertexId b;
    HalfedgeId outside;
  };

  /// Room for the largest possible cavity. Only the pages that are used take memory.
  struct Scratch {
    Buffer<HalfedgeId> frontier;
    Buffer<HalfedgeId> slots;  ///< First half-edges of the triangles that are free for reuse.
    Buffer<Edge> rim;
    Buffer<HalfedgeId> fan;
    std::vector<VertexId> repeats;
    Buffer<PackedTriangle> packed;
  };

 private:
  Scratch scratch_;
};

}  // namespace tinbench
