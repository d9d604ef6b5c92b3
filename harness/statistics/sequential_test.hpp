#pragma once

// A verdict on two sides from one time ratio per block, as soon as the ratios allow one.

#include <span>
#include <string>
#include <vector>

#include "reports/results.hpp"

namespace tinbench {

/// A sequential sign test with alpha spending (Lan and DeMets 1983). The chance that any of its
/// intervals misses the true median ratio is at most alpha, however often it looks. It assumes only
/// that blocks are independent.
class SequentialTest {
 public:
  struct Options {
    double threshold = 0.02;
    double alpha = 0.05;
    std::size_t cases = 1;  ///< The number of tests that share alpha.
  };
  struct Decision {
    reports::Change verdict = reports::Change::inconclusive;  ///< Or faster, slower or same.
    reports::Interval ratio;  ///< Its ends are missing while blocks are too few.
  };

  explicit SequentialTest(const Options& options);

  void add(double ratio);
  /// Decides on the ratios so far. `progress` is the share of the budget that is used; it must not
  /// depend on which way the ratios point. A look at 1 or more spends all the alpha that is left.
  Decision look(double progress);

  [[nodiscard]] std::span<const double> ratios() const { return ratios_; }
  /// The fewest blocks with which a last look gives an interval.
  [[nodiscard]] std::size_t min_blocks() const;

  /// About how many times as many blocks would make an inconclusive decision conclusive, if its
  /// median is the true one. Infinite for a median very near the threshold.
  [[nodiscard]] double blocks_factor_to_settle(const Decision& decision) const;

 private:
  double threshold_;
  double alpha_;
  double spent_ = 0;
  std::vector<double> ratios_;
  /// The chance of k ratios below the true median, with no interval having missed it yet.
  std::vector<double> chances_{1};
};

/// What a machine can tell apart with some number of blocks, 19 times in 20.
struct Resolution {
  double threshold;  ///< The lowest at which equal sides are called the same.
  double margin;     ///< How far past a threshold a slowdown must be, to be called slower.
};

/// The resolution with `blocks` blocks, from the ratios of a side against itself.
Resolution resolution_of(std::span<const double> ratios, double blocks,
                         const SequentialTest::Options& options);

}  // namespace tinbench
