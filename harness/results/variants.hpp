#pragma once
// The cells that a sweep made of one module on one dataset, and what sets them apart.

#include <span>

#include "reports/results.hpp"

namespace tinbench {

struct Variants {
  std::vector<const reports::Cell*> cells;  ///< The first has the first value of every option.

  /// One option at a value, against the same at its first value.
  struct Contrast {
    std::string name;  ///< NAME=VALUE.
    std::string against;
    /// For each combination of the other options: the cell at this value, and that at the first.
    std::vector<std::pair<const reports::Cell*, const reports::Cell*>> pairs;
  };
  [[nodiscard]] std::vector<Contrast> contrasts() const;
  [[nodiscard]] const reports::Cell& first() const { return *cells.front(); }
};

/// Each group with at least two cells.
std::vector<Variants> variants_in(std::span<const reports::Cell> cells);

/// A module's name for a figure, with an outside one's path cut down.
std::string short_name(const reports::Cell& cell);
/// The values that a sweep gave it.
std::string swept_values(const reports::Cell& cell);
/// Both together.
std::string name_in_figures(const reports::Cell& cell);

/// A module's whole time and its error.
struct Trade {
  std::string name;
  double seconds;
  reports::Interval error;
};

/// Error against time. The frontier joins those than which none is both quicker and more accurate.
reports::Chart frontier_chart(std::vector<Trade> trades, const std::string& title,
                              const std::string& error_label);

}  // namespace tinbench
