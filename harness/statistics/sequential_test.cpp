#include "harness/statistics/sequential_test.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "harness/statistics/statistics.hpp"

namespace tinbench {
namespace {

/// The share of alpha that may be spent so far. A little goes to the first blocks, so that a plain
/// case ends at once. Most is kept for late looks, where it decides the close ones.
double spending_allowed(std::size_t blocks, double progress) {
  constexpr double early_share = 0.15;
  if (progress >= 1) return 1;
  const double early = std::max(0.0, 1 - std::sqrt(9 / static_cast<double>(blocks)));
  return early_share * early + (1 - early_share) * progress * progress;
}

/// The z that a standard normal variable exceeds with this chance.
double normal_deviate(double tail) {
  double low = 0;
  double high = 10;
  while (high - low > 1e-6) {
    const double middle = (low + high) / 2;
    (std::erfc(middle / std::numbers::sqrt2) / 2 > tail ? low : high) = middle;
  }
  return low;
}

}  // namespace

SequentialTest::SequentialTest(const Options& options)
    : threshold_(options.threshold), alpha_(options.alpha / static_cast<double>(options.cases)) {}

void SequentialTest::add(double ratio) {
  ratios_.push_back(ratio);
  chances_.push_back(0);
  for (std::size_t k = chances_.size() - 1; k > 0; --k)
    chances_[k] = (chances_[k] + chances_[k - 1]) / 2;
  chances_[0] /= 2;
}

SequentialTest::Decision SequentialTest::look(double progress) {
  const std::size_t n = ratios_.size();
  if (n == 0) return {};
  // The interval from the rank-th smallest to the rank-th largest misses the median if fewer than
  // `rank` ratios lie on one side of it.
  const double allowed = alpha_ * spending_allowed(n, progress);
  std::size_t rank = 0;
  for (; rank < n / 2; ++rank) {
    const double cost = chances_[rank] + chances_[n - rank];
    if (cost > 0 && spent_ + cost > allowed) break;
    spent_ += cost;
    chances_[rank] = chances_[n - rank] = 0;
  }

  std::vector<double> sorted = ratios_;
  std::ranges::sort(sorted);
  const double middle = std::sqrt(sorted[(n - 1) / 2] * sorted[n / 2]);
  if (rank == 0) return {.ratio = {middle}};
  const Interval ratio{middle, sorted[rank - 1], sorted[n - rank]};
  const double margin = 1 + threshold_;
  if (ratio.low > margin) return {reports::Change::slower, ratio};
  if (ratio.high < 1 / margin) return {reports::Change::faster, ratio};
  return {ratio.low >= 1 / margin && ratio.high <= margin ? reports::Change::same
                                                          : reports::Change::inconclusive,
          ratio};
}

std::size_t SequentialTest::min_blocks() const {
  std::size_t blocks = 10;
  while (median_interval_rank(blocks, alpha_) == 0) blocks += 2;
  return blocks;
}

double SequentialTest::blocks_factor_to_settle(const Decision& decision) const {
  // An interval narrows with the root of the blocks. One that only just fits would do so half of
  // the time, so it is asked to fit with room to spare.
  constexpr double room = 1.3;
  const Interval& ratio = decision.ratio;
  const double half_width = std::log(ratio.high / ratio.low) / 2;
  const double margin = std::log1p(threshold_);
  double distance = std::abs(std::abs(std::log(ratio.value)) - margin);
  // While the interval is this wide, a median near the threshold is mere chance.
  if (half_width > margin) distance = std::max(distance, margin);
  if (distance < std::min(half_width, margin > 0 ? margin : half_width) / 10) return HUGE_VAL;
  return std::pow(room * std::max(1.0, half_width / distance), 2);
}

Resolution resolution_of(std::span<const double> ratios, double blocks,
                         const SequentialTest::Options& options) {
  std::vector<double> logs(ratios.size());
  std::ranges::transform(ratios, logs.begin(), [](double ratio) { return std::log(ratio); });
  // A median's standard error is 1 / (2 f sqrt(n)), where f is the density there.
  const double density = 0.5 / (quantile(logs, 0.75) - quantile(logs, 0.25));
  const double error = 1 / (2 * density * std::sqrt(blocks));
  // Earlier looks leave the last about two thirds of alpha.
  const double half_width = normal_deviate(options.alpha / static_cast<double>(options.cases) / 3);
  return {std::expm1((half_width + normal_deviate(0.025)) * error),
          std::expm1((half_width + normal_deviate(0.05)) * error)};
}

}  // namespace tinbench
