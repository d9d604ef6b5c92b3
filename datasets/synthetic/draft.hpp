#pragma once

#include "datasets/dataset.hpp"
#include "datasets/synthetic/dice.hpp"

namespace tinbench {

/// Points and segments under construction, and their stream of random numbers.
class Draft : public Dice {
 public:
  Draft(std::size_t points, std::uint64_t seed) : Dice(seed), size(static_cast<int>(points)) {}

  VertexId add(Point p) {
    data.add(p, 0);
    return count() - 1;
  }
  [[nodiscard]] VertexId count() const { return static_cast<VertexId>(data.points.size()); }
  VertexId any() { return below(static_cast<int>(count())); }
  void join(VertexId a, VertexId b) { data.segments.push_back({a, b}); }

  /// A segment with ends of its own.
  void add_segment(Point from, Point to) {
    const VertexId start = add(from);
    join(start, add(to));
  }

  void join_any(int segments) {
    for (int i = 0; i < segments; ++i) {
      const VertexId a = any();
      join(a, (a + 1 + below(static_cast<int>(count()) - 1)) % count());
    }
  }

  void scatter(int points, double height = 1) {
    for (int i = 0; i < points; ++i) add(anywhere(height));
  }

  /// Point side * x + y is at (x, y). Returns the side.
  int add_lattice() {
    const int side = std::max(3, static_cast<int>(std::sqrt(size)));
    for (int x = 0; x < side; ++x) {
      for (int y = 0; y < side; ++y) add({1.0 * x, 1.0 * y});
    }
    return side;
  }

  Dataset data;
  int size;  ///< About how many points it is to have.
};

}  // namespace tinbench
