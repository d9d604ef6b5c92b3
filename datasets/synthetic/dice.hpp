#pragma once

#include "algorithms/core/hash.hpp"
#include "datasets/synthetic/portable_math.hpp"

namespace tinbench {

/// A stream of random numbers that is the same on any machine. Draw at most once among the
/// arguments of a call, since compilers evaluate those in different orders.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : state_(hash(seed)) {}

  std::uint64_t bits() { return hash(++state_); }
  double uniform(double low = 0, double high = 1) {
    return low + (high - low) * unit_interval(bits());
  }
  int below(int end) { return static_cast<int>(pick(bits(), end)); }
  bool one_in(int n) { return below(n) == 0; }
  /// From 1 down to 10^-decades, evenly spread over the decades.
  double small(double decades) { return portable::exp(-2.302585 * uniform(0, decades)); }
  Point anywhere(double height = 1) { return {uniform(), uniform(0, height)}; }
  /// A node of the integer lattice with so many on a side.
  Point node(int side) { return {1.0 * below(side), 1.0 * below(side)}; }

  /// Requires: there is one.
  template <class Items>
  auto one_of(const Items& items) {
    return items[pick(bits(), items.size())];
  }

  template <class Items>
  void shuffle(Items& items) {
    for (std::size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[pick(bits(), i)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace tinbench
