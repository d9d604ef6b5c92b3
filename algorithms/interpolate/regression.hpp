#pragma once

// Geographically weighted least squares with a Gaussian kernel (Fotheringham, Brunsdon and
// Charlton).

#include <array>
#include <optional>
#include <vector>

#include "algorithms/core/point.hpp"

namespace tinbench::regression {

inline constexpr std::size_t max_terms = 10;
using Coefficients = std::array<double, max_terms>;

struct Observation {
  Point position;
  Coefficients terms;  ///< The explanatory variables, usually with a 1 first.
  double value;
};

struct Model {
  std::span<const Observation> observations;
  std::size_t terms;
  double bandwidth;  ///< Infinite for equal weights.
};

struct Fit {
  Coefficients coefficients{};
  /// The standard error of the first coefficient; NaN if no degrees of freedom are left.
  double standard_error;
  double prediction_interval;  ///< Half the width that holds 95% of new observations.
  /// The Lebesgue constant of the first coefficient: the sum of the sizes of the observations'
  /// shares in it. It is 1 for a weighted mean, and large for an extrapolation.
  double gain = 1;
};

/// The fit at one place; nothing if it is singular. `with_errors` doubles the cost.
std::optional<Fit> fit_at(const Model& model, Point p, bool with_errors);

struct Diagnostics {
  double residual_squares = 0;
  double parameters = 0;  ///< The trace of the hat matrix.
  double aicc = Box::infinity;
};

/// Hurvich's AICc of a smoother of `count` observations; infinite if it has too many parameters.
double corrected_akaike(std::size_t count, double residual_squares, double parameters);

/// Fits at every observation. The AICc is infinite if any fit is singular.
Diagnostics diagnose(const Model& model);

/// The same for several models at once, each of which takes some of the terms, in rising order.
std::vector<Diagnostics> diagnose(const Model& model,
                                  std::span<const std::span<const std::size_t>> subsets);

}  // namespace tinbench::regression
