#pragma once

// Intervals and tests for errors that are correlated in space. A NaN is a point with no value.

#include <bit>
#include <vector>

#include "algorithms/core/point.hpp"
#include "reports/exhibits.hpp"

namespace tinbench::accuracy {

/// Resamples blocks of neighbouring check points, not the points themselves (Hall 1985). There are
/// at most 32, with equal numbers of points.
class BlockBootstrap {
 public:
  explicit BlockBootstrap(Points places);

  /// With its 95% percentile interval.
  [[nodiscard]] reports::Interval rmse(std::span<const double> errors) const;

  /// The geometric mean, over pairs of methods, of the first's RMSE over the second's, at the
  /// points that both have.
  using Errors = std::span<const double>;
  [[nodiscard]] reports::Interval rmse_ratio(
      std::span<const std::pair<Errors, Errors>> pairs) const;

  /// Whether a point lies in one of the odd blocks, which are half of them, spread over the whole.
  [[nodiscard]] bool is_in_odd_block(std::size_t point) const {
    return std::popcount(block_of_[point]) % 2 == 1;
  }

  /// The two-sided p-value for `worse` having the larger squared errors, at the points that both
  /// have. A mean difference of floor^2 counts as none.
  [[nodiscard]] double p_worse(std::span<const double> worse, std::span<const double> better,
                               double floor) const;

 private:
  struct Resampled {
    std::vector<double> means;
    std::size_t blocks = 0;  ///< Those with a value.
  };
  [[nodiscard]] Resampled resample(std::span<const double> values) const;

  std::vector<std::uint8_t> block_of_;
};

/// Holm's (1979) adjustment of p-values for their number.
std::vector<double> holm_adjusted(std::span<const double> p_values);

}  // namespace tinbench::accuracy
