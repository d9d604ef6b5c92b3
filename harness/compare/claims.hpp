#pragma once

// Testing a study's claims on its results.

#include "harness/compare/compare.hpp"

namespace tinbench {

/// Names one measured figure in the results.
struct Probe {
  std::string algorithm;
  std::string dataset;  ///< For an exponent, the name of the series.
  /// "seconds", "setup_seconds", "query_seconds", "total_seconds", "peak_bytes" or a metric's name;
  /// or "exponent:" and one of those, for its growth with size. "exponent" alone is that of
  /// "seconds".
  std::string measure;
  bool per_point = false;
  int run = -1;  ///< If not negative, the only run to read.
};
/// A claim that holds if `of`, divided by `over` if that is given, lies from `at_least` to
/// `at_most`.
struct ClaimTest {
  reports::Claim wording;
  Probe of;
  std::optional<Probe> over;
  double at_least = -HUGE_VAL;
  double at_most = HUGE_VAL;
  bool is_comparable = true;  ///< If not, the figure is measured and shown, but gets no verdict.
};

/// The number of draws that gives an interval to every claim on the experiment's modules.
int seeds_needed(const Experiment& experiment, std::span<const ClaimTest> claims);

/// Tests a claim. "held" needs the whole interval within the bounds, and "not held" the whole of it
/// outside. `alpha` is the chance that the interval misses the true median.
reports::Claim test_claim(const ClaimTest& stated, const reports::Results& results,
                          double alpha = 0.05);

/// Tests the claims, and adds them to the results. While a claim on times is undecided, the rounds
/// of its cells are doubled, for about `budget` seconds in all. Its 5% chance of error is shared
/// among the looks that this may take.
void settle_claims(std::span<const ClaimTest> claims, std::span<const Experiment> finished,
                   double budget, reports::Results& results);

}  // namespace tinbench
