#pragma once

// Ways to get each method's errors at points that it has not seen.

#include "harness/accuracy/folds.hpp"
#include "harness/accuracy/runner.hpp"
#include "harness/selection.hpp"

namespace tinbench::accuracy {

struct Validation {
  std::string description;
  Dataset checks;
  // For each check point, from the data that the methods saw.
  std::vector<bool> is_on_surface;  ///< Elsewhere no method is asked for a value.
  std::vector<double> distances;    ///< To the nearest sample.
  std::vector<double> slopes;       ///< Of its triangle, as rise over run.
  // For each method and check point; NaN where there is none.
  std::vector<std::vector<double>> errors;     ///< Its value minus the true one.
  std::vector<std::vector<double>> intervals;  ///< The half-width of its 95% prediction interval.

  [[nodiscard]] std::size_t on_surface() const { return std::ranges::count(is_on_surface, true); }
};

class Validator {
 public:
  /// The survey and the runner must outlive it.
  Validator(const Survey& survey, std::vector<Selection> methods, Runner& runner);

  [[nodiscard]] Validation against(const Terrain& terrain, Dataset checks) const;

  /// Leave-one-out cross-validation. A method sees the points around the one left out, which are
  /// all that it would use of the whole; a global method sees the nearest 64, if there are over
  /// 300.
  [[nodiscard]] Validation leave_one_out(CheckQuota quota) const;
  /// Leave-one-out; or 10-fold if a method is an outside one, which may use all the points at once.
  [[nodiscard]] Validation cross_validate(CheckQuota quota) const;

  enum class Defaults {
    by_fold,
    of_whole,  ///< Those that come from the data, such as a variogram, are settled once.
  };
  [[nodiscard]] Validation by_folds(std::span<const Fold> folds,
                                    Defaults defaults = Defaults::by_fold) const;

  [[nodiscard]] bool has_outside_method() const;
  /// The methods, with the defaults of the whole survey as options.
  [[nodiscard]] const std::vector<Selection>& settled() const { return settled_; }

 private:
  [[nodiscard]] Validation score(std::span<const Selection> methods, const Terrain& terrain,
                                 Dataset checks) const;

  const Survey& survey_;
  std::vector<Selection> methods_;
  std::vector<Selection> settled_;
  Runner& runner_;
};

}  // namespace tinbench::accuracy
