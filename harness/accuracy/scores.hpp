#pragma once

#include "harness/accuracy/validation.hpp"
#include "reports/results.hpp"

namespace tinbench::accuracy {

/// What one validation says of the methods.
struct Scores {
  enum class Standing {
    best,
    within_noise,
    worse,
    erratic,  ///< A few wild errors, too few for the test, put its RMSE far above the best's.
    partial,  ///< It lacks a value at over a twentieth of the points where another has one.
  };
  struct Method {
    std::size_t valued = 0;  ///< The check points where it has a value.
    reports::Interval rmse;
    Standing standing = Standing::worse;
  };

  const Validation* validation = nullptr;
  std::string prefix;  ///< Of its metrics.
  std::vector<Method> methods;
  std::vector<std::size_t> ranking;
};

/// Scores each method at its own points, and adds the metrics PREFIX.* to its cell. Differences in
/// RMSE below `floor` count as none.
Scores score_methods(const Validation& validation, const std::string& prefix, double floor,
                     std::span<reports::Cell> cells);

}  // namespace tinbench::accuracy
