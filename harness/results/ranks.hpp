#pragma once

#include "reports/results.hpp"

namespace tinbench {

inline constexpr std::string_view accuracy_title = "Accuracy of surface methods";
inline constexpr std::string_view ranks_title = "Ranks over the sites";

/// With several datasets, adds the ranks of each method that ran on them all, and a verdict on
/// them. It replaces any that the results have.
void add_ranks(reports::Results& results);

}  // namespace tinbench
