// Boxes that are tested several at a time, and the exact tests that follow for those that meet.
#pragma once

#include <array>

#include "algorithms/core/predicates.hpp"
#include "algorithms/core/quad.hpp"

namespace tinbench {

struct FourBoxes {
  QuadPoint low;
  QuadPoint high;

  /// The same box in every lane.
  static FourBoxes around(Point a, Point b) {
    return {{min(four(a.x), four(b.x)), min(four(a.y), four(b.y))},
            {max(four(a.x), four(b.x)), max(four(a.y), four(b.y))}};
  }

  [[nodiscard]] FourBoxes with(Point p) const {
    return {{min(low.x, four(p.x)), min(low.y, four(p.y))},
            {max(high.x, four(p.x)), max(high.y, four(p.y))}};
  }

  void set(std::size_t lane, Point a, Point b) {
    low.x[lane] = std::min(a.x, b.x);
    low.y[lane] = std::min(a.y, b.y);
    high.x[lane] = std::max(a.x, b.x);
    high.y[lane] = std::max(a.y, b.y);
  }

  /// A bit for each lane.
  [[nodiscard]] std::uint64_t meet(const FourBoxes& other) const {
    const QuadMask lanes = (low.x <= other.high.x) & (other.low.x <= high.x) &
                           (low.y <= other.high.y) & (other.low.y <= high.y);
    return bits(__builtin_shufflevector(lanes, lanes, 0, 1)) |
           bits(__builtin_shufflevector(lanes, lanes, 2, 3)) << 2;
  }
};

/// For two closed segments whose boxes meet.
inline bool segments_meet(Point a, Point b, Point c, Point d) {
  return orientation(a, b, c) * orientation(a, b, d) <= 0 &&
         orientation(c, d, a) * orientation(c, d, b) <= 0;
}

/// For a closed, counter-clockwise triangle. The side from c to a is tried first.
inline bool is_in_triangle(Point a, Point b, Point c, Point p) {
  return orientation(c, a, p) >= 0 && orientation(a, b, p) >= 0 && orientation(b, c, p) >= 0;
}

}  // namespace tinbench
