#pragma once

#include <bit>
#include <vector>

#include "algorithms/core/median_split.hpp"

namespace tinbench {

/// A k-d partition of the plane into cells with about equal numbers of points, estimated from a
/// sample. Cells with close numbers lie close together.
class Partition {
 public:
  /// Makes at least `cells` cells for `count` points; point(i) returns the i-th.
  template <class PointAt>
  Partition(std::uint64_t count, std::size_t cells, const PointAt& point)
      : cuts_(std::bit_ceil(cells)) {
    constexpr std::size_t samples_per_cell = 32;
    std::vector<Site> sample(cuts_.size() > 1 ? samples_per_cell * cuts_.size() : 0);
    for (std::size_t i = 0; i < sample.size(); ++i) sample[i] = {point(hash(i) % count), 0};
    cut(1, sample);
  }

  [[nodiscard]] std::size_t size() const { return cuts_.size(); }

  [[nodiscard]] std::size_t cell_of(Point p) const {
    std::size_t node = 1;
    while (node < cuts_.size())
      node = 2 * node + (precedes(p, cuts_[node].at, cuts_[node].axis) ? 0 : 1);
    return node - cuts_.size();
  }

 private:
  struct Cut {
    Point at;
    Axis axis;
  };

  void cut(std::size_t node, std::span<Site> sample) {
    if (node >= cuts_.size()) return;
    Box box;
    for (const Site& site : sample) box.add(site.point);
    const Axis axis = box.width() >= box.height() ? Axis::x : Axis::y;
    const std::size_t half = sample.size() / 2;
    std::ranges::nth_element(sample, sample.begin() + static_cast<std::ptrdiff_t>(half),
                             [axis](Site a, Site b) { return precedes(a.point, b.point, axis); });
    cuts_[node] = {sample[half].point, axis};
    cut(2 * node, sample.first(half));
    cut(2 * node + 1, sample.subspan(half));
  }

  std::vector<Cut> cuts_;  ///< The children of node i are 2i and 2i + 1; the root is 1.
};

}  // namespace tinbench
