#pragma once

// Statistics of timing samples, as pure functions: nothing here reads a clock.

#include <span>
#include <string>

#include "reports/exhibits.hpp"

namespace tinbench {

using reports::Interval;

/// A sample quantile, interpolated between order statistics. NaN for no samples.
double quantile(std::vector<double> samples, double fraction);
inline double median(std::vector<double> samples) { return quantile(std::move(samples), 0.5); }

/// The largest k such that the k-th smallest and k-th largest of n independent samples miss their
/// distribution's median with probability at most alpha; 0 if there are too few samples for any.
std::size_t median_interval_rank(std::size_t n, double alpha);

/// The median with its distribution-free interval, or with the range if samples are too few.
Interval median_interval(std::vector<double> samples, double alpha = 0.05);

/// The median of a[i] / b[i] over the rounds that both have.
Interval paired_ratio(std::span<const double> a, std::span<const double> b, double alpha = 0.05);

/// The least-squares slope of log y against log x. NaN without two different x.
double fitted_exponent(std::span<const double> x, std::span<const double> y);

/// Decides between two sides from one time ratio per block, stopping as soon as it can. The chance
/// that any interval of any case misses its true median is at most alpha, since alpha is shared
/// equally among the cases and the planned looks.
class SequentialTest {
 public:
  struct Options {
    double threshold = 0.02;
    double alpha = 0.05;
    std::size_t cases = 1;
    std::size_t max_blocks = 600;
  };
  struct Decision {
    std::string verdict;  ///< "faster", "slower", "same" or "inconclusive".
    Interval ratio;
  };

  explicit SequentialTest(const Options& options);

  /// The fewest blocks that give an interval at all.
  [[nodiscard]] std::size_t min_blocks() const { return min_blocks_; }
  /// Whether to stop after these blocks: at a planned look with a verdict, or at the last.
  [[nodiscard]] bool can_stop(std::span<const double> ratios) const;
  /// The verdict so far. One look is kept spare, so this may also be called once when time runs
  /// out.
  [[nodiscard]] Decision decide(std::span<const double> ratios) const;

 private:
  double threshold_;
  double alpha_per_look_;
  std::size_t min_blocks_ = 2;
  std::vector<std::size_t> looks_;
};

}  // namespace tinbench
