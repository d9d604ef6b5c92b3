#pragma once

// Statistics of timing samples, as pure functions: nothing here reads a clock.

#include <span>

#include "algorithms/core/quantile.hpp"
#include "reports/exhibits.hpp"

namespace tinbench {

using reports::Interval;

/// The largest k such that the k-th smallest and k-th largest of n independent samples miss their
/// distribution's median with probability at most alpha; 0 if there are too few samples for any.
std::size_t median_interval_rank(std::size_t n, double alpha);

/// The median with its distribution-free interval, or with the range if samples are too few.
Interval median_interval(std::vector<double> samples, double alpha = 0.05);

/// The median of a[i] / b[i] over the rounds that both have.
Interval paired_ratio(std::span<const double> a, std::span<const double> b, double alpha = 0.05);

/// The least-squares slope of log y against log x. NaN without two different x.
double fitted_exponent(std::span<const double> x, std::span<const double> y);

/// The same for each round that every x has; `samples` has a list for each x.
std::vector<double> fitted_exponents(std::span<const double> x,
                                     std::span<const std::vector<double>> samples);

}  // namespace tinbench
