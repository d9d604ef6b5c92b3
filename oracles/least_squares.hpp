#pragma once

#include <array>
#include <span>
#include <vector>

namespace tinbench::oracle {

/// One weighted equation: the terms, times the unknown coefficients, should give the value.
struct Equation {
  std::vector<long double> terms;
  long double value;
  long double weight = 1;
};

struct LeastSquares {
  std::vector<long double> coefficients;
  std::vector<long double> leverages;  ///< The diagonal of the hat matrix.
  /// The least squared sine of the angle between a weighted column and the span of the others. At 0
  /// the system is singular, and the other members mean nothing.
  double independence = 0;
  /// About how far the first coefficient is off if it comes from normal equations in doubles.
  double rounding = 0;
  double gain = 0;  ///< The sum of the sizes of the values' shares in the first coefficient.

  [[nodiscard]] long double residual(const Equation& equation) const;
};

/// Solves by a QR factorisation in extended precision, where the modules form normal equations.
LeastSquares solve_least_squares(std::span<const Equation> equations);

}  // namespace tinbench::oracle
