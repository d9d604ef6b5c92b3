#pragma once

#include <optional>
#include <vector>

#include "algorithms/core/median_split.hpp"

namespace tinbench {

/// A k-d partition of the plane into a power of two of tiles with about equal numbers of points,
/// chosen from a sample. Each tile holds no point, or at least two distinct ones.
/// The children of node i are 2i and 2i + 1; the root is 1, and tile t is node tile_count() + t.
class Tiling {
 public:
  /// Requires: points is not empty. Invalid coordinates are tolerated.
  Tiling(Points points, std::size_t tile_size);

  [[nodiscard]] std::size_t tile_count() const { return cuts_.size(); }
  [[nodiscard]] Axis axis(std::size_t node) const { return static_cast<Axis>(axes_[node]); }

  /// If the points seem to lie on one convex curve, a place inside it. They then make one tile.
  [[nodiscard]] std::optional<Point> centre_of_curve() const { return centre_; }

  /// Writes each point's tile.
  void classify(Points points, std::uint16_t* tiles) const;

 private:
  void cut(std::size_t node, std::span<Point> sample);

  std::vector<double> cuts_;
  std::vector<std::uint8_t> axes_;
  std::optional<Point> centre_;
};

}  // namespace tinbench
