#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench {

/// Sorts along a Hilbert curve in linear time per level. A crowded cell is sorted again on its own
/// bounding box, so clusters and far outliers add a level of recursion and do not spoil the order.
/// Its buffers are reused between calls.
class HilbertSorter {
 public:
  /// Reorders `ids`, which index `points`. Ties keep their order.
  void sort(Points points, std::span<VertexId> ids);

 private:
  struct Run {
    std::uint32_t begin;
    std::uint32_t size;
    std::uint32_t turn;  ///< The curve's orientation in this cell.
  };
  void sort_run(Points points, std::span<VertexId> all, Run run);

  std::vector<Run> pending_;
  Buffer<std::uint32_t> keys_;
  Buffer<std::uint32_t> starts_;
  Buffer<VertexId> unsorted_;
};

/// Calls visit(id) for each id in turn, with its point and height prefetched. Sorted ids lie all
/// over a file that is in no order.
template <class Visit>
void for_each_fetched(std::span<const VertexId> ids, Points points, std::span<const double> heights,
                      const Visit& visit) {
  constexpr std::size_t ahead = 24;
  for (std::size_t i = 0; i < ids.size(); ++i) {
    if (i + ahead < ids.size()) {
      __builtin_prefetch(&points[ids[i + ahead]]);
      __builtin_prefetch(&heights[ids[i + ahead]]);
    }
    visit(ids[i]);
  }
}

}  // namespace tinbench
