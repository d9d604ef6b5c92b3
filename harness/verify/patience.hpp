#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>

namespace tinbench {

/// Learns how long right answers take, so that a hang need not be waited out in full every time.
class Patience {
 public:
  void record(std::size_t points, double seconds) {
    double& slowest = slowest_[std::bit_width(points)];
    slowest = std::max(slowest, seconds);
  }

  /// A time that a right answer is unlikely to need, going by the nearest sizes seen.
  [[nodiscard]] double limit_for(std::size_t points) const {
    constexpr double shortest = 0.1;
    if (slowest_.empty()) return 2;
    const std::size_t wanted = std::bit_width(points);
    auto known = slowest_.lower_bound(wanted);
    if (known == slowest_.end()) --known;
    const double growth = known->first < wanted ? std::pow(3, wanted - known->first) : 1;
    return std::max(shortest, 4 * growth * known->second);
  }

 private:
  std::map<std::size_t, double> slowest_;  ///< By the number of bits in the point count.
};

}  // namespace tinbench
