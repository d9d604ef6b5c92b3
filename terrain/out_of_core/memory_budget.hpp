#pragma once

#include <algorithm>
#include <cstddef>

#include "algorithms/core/tuning.hpp"

namespace tinbench::terrain {

/// Derives the sizes of tiles and batches from a memory limit.
struct MemoryBudget {
  std::size_t bytes = std::size_t{512} << 20;

  /// The most points, and raster cells, in one tile or batch. More would only cost cache misses.
  [[nodiscard]] std::size_t points() const {
    if (tuning.raster_tile > 0) return tuning.raster_tile;
    constexpr std::size_t program = std::size_t{64} << 20;  // With GDAL loaded.
    constexpr std::size_t bytes_per_point = 320;
    const std::size_t spare = bytes > 2 * program ? bytes - program : bytes / 2;
    return std::clamp<std::size_t>(spare / bytes_per_point, 1024, 2'000'000);
  }
  [[nodiscard]] std::size_t cell_size() const { return std::max<std::size_t>(points() / 32, 4); }
};

}  // namespace tinbench::terrain
