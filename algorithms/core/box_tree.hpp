#pragma once

#include <bit>

#include "algorithms/core/circumcircle.hpp"
#include "algorithms/core/kd_tree.hpp"

namespace tinbench {

/// False only if the true disc, boundary included, certainly misses the box.
inline bool may_meet(const Circle& circle, const Box& box) {
  const double reach = (circle.radius + circle.slack) * (1 + 16 * roundoff);
  return box.low.x <= box.high.x && squared_distance(box, circle.centre) <= reach * reach;
}

/// A bounding-volume hierarchy over a list of boxes. It is efficient if boxes that are close in the
/// list are also close in the plane.
class BoxTree {
 public:
  explicit BoxTree(std::span<const Box> boxes)
      : leaves_(std::bit_ceil(boxes.size() + 1)), nodes_(2 * leaves_) {
    std::ranges::copy(boxes, nodes_.begin() + static_cast<std::ptrdiff_t>(leaves_));
    for (std::size_t node = nodes_.size() - 1; node > 1; --node) {
      if (nodes_[node].low.x > nodes_[node].high.x) continue;
      nodes_[node / 2].add(nodes_[node].low);
      nodes_[node / 2].add(nodes_[node].high);
    }
  }

  [[nodiscard]] const Box& operator[](std::size_t i) const { return nodes_[leaves_ + i]; }

  /// Calls found(i) for each box from index `first` on that passes `meets`. Stops and returns true
  /// as soon as found(i) is true. Requires: `meets` accepts any box that contains an accepted box.
  template <class Meets, class Found>
  bool find(std::size_t first, const Meets& meets, const Found& found) const {
    std::size_t node = first == 0 ? 1 : (leaves_ + first) >> std::countr_zero(leaves_ + first);
    while (true) {
      const bool met = meets(nodes_[node]);
      if (met && node < leaves_) {
        node *= 2;
        continue;
      }
      if (met && found(node - leaves_)) return true;
      node = (node + 1) >> std::countr_zero(node + 1);
      if (node == 1) return false;
    }
  }

  template <class Meets, class Visit>
  void for_each(const Meets& meets, const Visit& visit) const {
    find(0, meets, [&](std::size_t i) {
      visit(i);
      return false;
    });
  }

 private:
  std::size_t leaves_;
  std::vector<Box> nodes_;  ///< The children of node i are 2i and 2i + 1; the root is 1.
};

}  // namespace tinbench
