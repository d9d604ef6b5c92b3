#include "harness/statistics/error_metrics.hpp"

#include <algorithm>
#include <cmath>

#include "harness/statistics/statistics.hpp"

namespace tinbench::accuracy {

std::map<std::string, double> error_metrics(std::span<const double> errors,
                                            const std::string& prefix) {
  std::vector<double> deviations;
  std::vector<double> sizes;
  double sum = 0;
  double absolute = 0;
  double squares = 0;
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (const double error : errors) {
    if (std::isnan(error)) continue;
    sizes.push_back(std::abs(error));
    deviations.push_back(error);
    sum += error;
    absolute += std::abs(error);
    squares += error * error;
    low = std::min(low, error);
    high = std::max(high, error);
  }
  if (sizes.empty()) return {};
  const auto n = static_cast<double>(sizes.size());
  const double middle = median(deviations);
  for (double& error : deviations) error = std::abs(error - middle);
  return {{prefix + ".nmad", 1.4826 * median(deviations)},
          {prefix + ".largest", std::max(-low, high)},
          {prefix + ".bias", sum / n},
          {prefix + ".mae", absolute / n},
          {prefix + ".rmse", std::sqrt(squares / n)},
          {prefix + ".p95", quantile(sizes, 0.95)},
          {prefix + ".min", low},
          {prefix + ".max", high}};
}

Moments moments_of(std::span<const double> values) {
  const auto n = static_cast<double>(values.size());
  double mean = 0;
  for (const double value : values) mean += value / n;
  const auto sum_of_powers = [&](int power) {
    double sum = 0;
    for (const double value : values) sum += std::pow(value - mean, power);
    return sum;
  };
  const double variance = n >= 2 ? sum_of_powers(2) / (n - 1) : reports::missing;
  const bool has_spread = variance > 1e-28 * mean * mean;
  const double skew = n / ((n - 1) * (n - 2)) * sum_of_powers(3) / std::pow(variance, 1.5);
  const double kurtosis =
      (n * (n + 1) / (n - 1) * sum_of_powers(4) / (variance * variance) - 3 * (n - 1) * (n - 1)) /
      ((n - 2) * (n - 3));
  return {std::sqrt(variance), has_spread && n >= 3 ? skew : reports::missing,
          has_spread && n >= 4 ? kurtosis : reports::missing};
}

}  // namespace tinbench::accuracy
