#pragma once

// Vertical accuracy at independent check points, as the ASPRS Positional Accuracy Standards for
// Digital Geospatial Data (Edition 2, 2023) have it reported.

#include "harness/accuracy/validation.hpp"
#include "reports/results.hpp"

namespace tinbench::accuracy {

struct CheckSurvey {
  std::string dataset;
  std::string unit;  ///< Of heights.
  const Validation& validation;

  std::string cover_field;  ///< Empty finds it.
  double own_rmse;          ///< Of the check points' survey; 0 if it is not known.
};

/// The report's section. Each method's cell also gets the figures, as asprs.GROUND.FIGURE, where
/// the ground is all, open, vegetated or unknown.
reports::Section vertical_accuracy(const CheckSurvey& survey, std::span<reports::Cell> cells);

}  // namespace tinbench::accuracy
