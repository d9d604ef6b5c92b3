#pragma once

#include <string>

#include "algorithms/core/raster.hpp"

namespace tinbench::terrain {

/// Watches for cells that leave the range of the data's heights by more than half of that range.
class Overshoot {
 public:
  /// Call it for all the data before any cell.
  void add_data(std::span<const double> heights);
  void add_cells(const Raster& cells);

  [[nodiscard]] std::size_t count() const { return count_; }
  /// With the count and the worst cell. Requires: count() > 0.
  [[nodiscard]] std::string describe() const;
  /// Adds a note, if there is any such cell.
  void warn() const;

 private:
  double low_ = Box::infinity;
  double high_ = -Box::infinity;
  std::size_t count_ = 0;
  double furthest_ = 0;
  Point3 worst_{};
};

}  // namespace tinbench::terrain
