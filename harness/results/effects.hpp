#pragma once
// What each option of a sweep does, and which variant wins.

#include <functional>

#include "harness/results/variants.hpp"

namespace tinbench {

/// The geometric mean, over the contrast's pairs, of the ratio of their whole jobs in one round;
/// and of that, the median over the rounds with its interval. Pairs with a failure are left out.
reports::Interval time_effect(const Variants::Contrast& contrast);

/// The same for the RMS error, over seeds.
reports::Interval error_effect(const Variants::Contrast& contrast);

/// A section with a table and bars of every contrast's effect on time and on `error`, and a finding
/// for the largest. `error` gives NaN where there is none.
reports::Section effects_section(
    std::span<const Variants> groups,
    const std::function<reports::Interval(const Variants::Contrast&)>& error,
    std::vector<std::string>& findings);

/// Adds the sections and findings on the sweeps of a comparison, if it has any.
void summarise_sweeps(reports::Results& results);

}  // namespace tinbench
