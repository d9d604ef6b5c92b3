#pragma once

// Experiments, and claims to test on them, from a JSON file. docs/studies.md gives the format.

#include "harness/compare/compare.hpp"

namespace tinbench {

/// Names one measured figure in the results.
struct Probe {
  std::string algorithm;
  std::string dataset;  ///< For "exponent", the name of the series.
  std::string measure;  ///< "seconds", "exponent", "peak_bytes", or the name of a metric.
};

/// A claim that holds if `of`, divided by `over` if that is given, lies from `at_least` to
/// `at_most`.
struct ClaimTest {
  reports::Claim wording;
  Probe of;
  std::optional<Probe> over;
  double at_least = -HUGE_VAL;
  double at_most = HUGE_VAL;
};

struct Study {
  std::string title;
  std::vector<Experiment> experiments;
  std::vector<ClaimTest> claims;
};

/// Reads a study file. Each experiment starts as a copy of `defaults`. Throws InputError.
Study read_study(const std::string& path, const Experiment& defaults);

/// Tests a claim. "held" needs the whole interval within the bounds, and "not held" the whole of it
/// outside.
reports::Claim test_claim(const ClaimTest& test, const reports::Results& results);

}  // namespace tinbench
