#pragma once

#include <array>
#include <bit>

#include "algorithms/core/lanes.hpp"
#include "algorithms/core/sites.hpp"
#include "algorithms/triangulate/tiling.hpp"

namespace tinbench {

/// The vertices near the sides of each tile. A merge is a chain of cache misses, so what it will
/// touch is asked for at once. Threads may work on different pieces of the tiling.
class Fringes {
 public:
  explicit Fringes(const Tiling& tiling) : tiling_(tiling), entries_(tiling.tile_count()) {}

  /// The tile's triangles start at `first`, and each site brought two.
  void find(std::size_t tile, const Sites& sites, TriangleId first) {
    // The first rounds of the order are spread evenly, so they nearly have the box of all.
    Pair low = both(Box::infinity);
    Pair high = -low;
    for (const Point& p : Points(sites.points).first(sites.size() / round_growth)) {
      low = min(low, load_pair(p));
      high = max(high, load_pair(p));
    }
    const Pair size = high - low;
    const double margin = 1.5 * std::sqrt(size[0] * size[1] / std::max<VertexId>(sites.size(), 1));
    for (VertexId v = 0; v < sites.size(); ++v) {
      const Pair p = load_pair(sites.points[v]);
      if (bits((p < low + margin) | (p > high - margin)) == 0) [[likely]]
        continue;
      const unsigned sides = bits(p < low + margin) | bits(p > high - margin) << 2;
      entries_[tile][std::countr_zero(sides)].push_back(
          {sites.ids[v], 3 * first + 6 * (std::max<VertexId>(v, 1) - 1)});
    }
  }

  /// Prefetches both sides of the cut at a node of the tiling.
  void fetch_seam(std::size_t node, const Point* points, const Mesh& mesh) {
    const auto axis = static_cast<unsigned>(tiling_.axis(node));
    fetch(2 * node, 2 + axis, points, mesh);
    fetch(2 * node + 1, axis, points, mesh);
  }

 private:
  /// A vertex, and the triangles that its insertion added, which usually stay near it.
  struct Entry {
    VertexId vertex;
    HalfedgeId triangles;
  };

  /// Sides 0 and 1 are the low ends of the axes, and 2 and 3 the high.
  void fetch(std::size_t node, unsigned side, const Point* points, const Mesh& mesh) {
    if (node < tiling_.tile_count()) {
      const bool is_across = static_cast<unsigned>(tiling_.axis(node)) == side % 2;
      if (!is_across || side < 2) fetch(2 * node, side, points, mesh);
      if (!is_across || side >= 2) fetch(2 * node + 1, side, points, mesh);
      return;
    }
    for (const auto [vertex, triangles] :
         std::exchange(entries_[node - tiling_.tile_count()][side], {})) {
      __builtin_prefetch(points + vertex);
      __builtin_prefetch(&mesh.origin[triangles]);
      __builtin_prefetch(&mesh.twin[triangles]);
    }
  }

  const Tiling& tiling_;
  std::vector<std::array<std::vector<Entry>, 4>> entries_;  ///< Per tile and side.
};

}  // namespace tinbench
