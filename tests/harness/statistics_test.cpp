#include "harness/statistics/statistics.hpp"
#include "datasets/synthetic/generators.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {
namespace {

/// The verdict on a synthetic machine that drifts by 60%, with 3% noise and a stall in 1 run of 25.
std::string verdict_for(double slowdown, std::uint64_t seed) {
  const SequentialTest test({});
  std::vector<double> ratios;
  std::uint64_t tick = 0;
  const auto sample = [&](double work) {
    const Draw draw{++tick, 0, seed};
    return work * (1.3 + 0.3 * std::sin(static_cast<double>(tick) / 40)) *
           std::exp(0.03 * draw.normal(0).x) * (draw.uniform(2) < 0.04 ? 3 : 1);
  };
  while (!test.can_stop(ratios)) {
    const bool head_leads = ratios.size() % 2 == 0;
    double outer = sample(head_leads ? slowdown : 1);
    const double inner = sample(head_leads ? 1 : slowdown) * sample(head_leads ? 1 : slowdown);
    outer *= sample(head_leads ? slowdown : 1);
    ratios.push_back(std::sqrt(head_leads ? outer / inner : inner / outer));
  }
  return test.decide(ratios).verdict;
}

int count_verdicts(double slowdown, const std::string& verdict) {
  int count = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed)
    count += verdict_for(slowdown, seed) == verdict ? 1 : 0;
  return count;
}

}  // namespace

TEST_CASE("median intervals match the sign test's table") {
  CHECK(median_interval_rank(5, 0.05) == 0);
  CHECK(median_interval_rank(6, 0.05) == 1);
  CHECK(median_interval_rank(20, 0.05) == 6);
  CHECK(median_interval_rank(100, 0.05) == 40);
  const Interval interval = median_interval({9, 1, 8, 2, 7, 3, 6, 4, 1000});
  CHECK((interval.value == 6 && interval.low == 2 && interval.high == 9));
  CHECK(fitted_exponent(std::array{1.0, 4.0, 16.0}, std::array{3.0, 24.0, 192.0}) == Approx(1.5));
}

TEST_CASE("the gate sees through drift and outliers") {
  CHECK(count_verdicts(1.00, "slower") == 0);
  CHECK(count_verdicts(1.00, "same") >= 95);
  CHECK(count_verdicts(1.02, "slower") <= 2);  // On the threshold, despite all the looks.
  CHECK(count_verdicts(1.05, "slower") >= 99);
  CHECK(count_verdicts(0.90, "faster") >= 99);
}

TEST_CASE("more cases need more evidence") {
  CHECK(SequentialTest({.cases = 50}).min_blocks() > SequentialTest({}).min_blocks());
  CHECK(SequentialTest({}).decide(std::vector(4, 2.0)).verdict == "inconclusive");
}

}  // namespace tinbench::test
