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

}  // namespace tinbench
