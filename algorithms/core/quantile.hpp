#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace tinbench {

/// A sample quantile, interpolated between order statistics. NaN for no samples.
inline double quantile(std::vector<double> samples, double fraction) {
  if (samples.empty()) return std::numeric_limits<double>::quiet_NaN();
  const double position = fraction * static_cast<double>(samples.size() - 1);
  const auto below = samples.begin() + static_cast<std::ptrdiff_t>(position);
  std::ranges::nth_element(samples, below);
  if (below + 1 == samples.end()) return *below;
  return std::lerp(*below, *std::min_element(below + 1, samples.end()),
                   position - std::floor(position));
}

inline double median(std::vector<double> samples) { return quantile(std::move(samples), 0.5); }

}  // namespace tinbench
