#pragma once

#include "harness/records.hpp"

namespace tinbench {

/// Bounds on the inputs that a search tries.
struct Scales {
  double nearest = 0;              ///< The least distance between two distinct points.
  double largest = Box::infinity;  ///< The largest size of a coordinate.

  /// Moves and scales a problem's points until they fit, by powers of two so that ties stay, and
  /// then drops those that are too near an earlier one.
  void confine(Problem& problem) const;
};

/// Parses NEAREST:LARGEST, of which either may be missing. Throws InputError.
Scales parse_scales(std::string_view text);

/// Replaces each position of a problem, its points and its further places alike.
template <class Move>
void move_positions(Problem& problem, const Move& move) {
  for (const ArrayRef& array : problem.arrays()) {
    if (array.role != ArrayRef::Role::positions && array.role != ArrayRef::Role::places) continue;
    for (Point& p : array.as<Point>()) {
      const Point moved = move(p);
      p = is_valid_point(moved) ? moved : Point{0, 0};
    }
  }
}

}  // namespace tinbench
