#include "harness/statistics/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace tinbench {

std::size_t median_interval_rank(std::size_t n, double alpha) {
  // The number of samples below the median is binomial.
  double log_term = -static_cast<double>(n) * std::numbers::ln2;
  double tail = 0;
  for (std::size_t k = 0; k < n / 2; ++k) {
    tail += std::exp(log_term);
    if (2 * tail > alpha) return k;
    log_term += std::log(static_cast<double>(n - k) / static_cast<double>(k + 1));
  }
  return n / 2;
}

Interval median_interval(std::vector<double> samples, double alpha) {
  std::erase_if(samples, [](double sample) { return std::isnan(sample); });
  if (samples.empty()) return {};
  std::ranges::sort(samples);
  const std::size_t rank = std::max<std::size_t>(1, median_interval_rank(samples.size(), alpha));
  return {median(samples), samples[rank - 1], samples[samples.size() - rank]};
}

Interval paired_ratio(std::span<const double> a, std::span<const double> b, double alpha) {
  std::vector<double> logs;
  for (std::size_t i = 0; i < a.size() && i < b.size(); ++i) logs.push_back(std::log(a[i] / b[i]));
  const Interval interval = median_interval(logs, alpha);
  return {std::exp(interval.value), std::exp(interval.low), std::exp(interval.high)};
}

double fitted_exponent(std::span<const double> x, std::span<const double> y) {
  if (x.empty() || std::ranges::min(x) == std::ranges::max(x)) return reports::missing;
  double mean = 0;
  for (const double value : x) mean += std::log(value) / static_cast<double>(x.size());
  double covariance = 0;
  double variance = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double offset = std::log(x[i]) - mean;
    covariance += offset * std::log(y[i]);
    variance += offset * offset;
  }
  return covariance / variance;
}

std::vector<double> fitted_exponents(std::span<const double> x,
                                     std::span<const std::vector<double>> samples) {
  if (samples.empty()) return {};
  std::vector<double> exponents(std::ranges::min(samples, {}, &std::vector<double>::size).size());
  for (std::size_t k = 0; k < exponents.size(); ++k) {
    std::vector<double> values;
    for (const std::vector<double>& each : samples) values.push_back(each[k]);
    exponents[k] = fitted_exponent(x, values);
  }
  return exponents;
}

}  // namespace tinbench
