#pragma once

// Pure statistics of errors. A NaN is a point where a method gave no value.

#include <map>
#include <span>
#include <string>

namespace tinbench::accuracy {

/// Summarises errors as error.bias, .mae, .rmse, .p95 and .largest (of the absolute error), .nmad,
/// .min and .max. Empty if there are no values.
std::map<std::string, double> error_metrics(std::span<const double> errors,
                                            const std::string& prefix = "error");

/// The shape of a sample, with the corrections for its size that spreadsheets make. Each is NaN if
/// the sample is too small for it, or has no spread.
struct Moments {
  double deviation;
  double skew;
  double kurtosis;  ///< The excess, which is 0 for a normal distribution.
};
Moments moments_of(std::span<const double> values);

}  // namespace tinbench::accuracy
