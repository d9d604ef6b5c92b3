#include "harness/statistics/statistics.hpp"
#include "datasets/synthetic/generators.hpp"
#include "harness/statistics/culprit_search.hpp"
#include "harness/statistics/sequential_test.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {
namespace {

/// The verdict on a synthetic machine that drifts by 60%, with 3% noise and a stall in 1 run of 25.
reports::Change verdict_for(double slowdown, std::uint64_t seed) {
  constexpr int budget = 600;
  SequentialTest test({});
  std::uint64_t tick = 0;
  const auto sample = [&](double work) {
    const Draw draw{++tick, 0, seed};
    return work * (1.3 + 0.3 * std::sin(static_cast<double>(tick) / 40)) *
           std::exp(0.03 * draw.normal(0).x) * (draw.uniform(2) < 0.04 ? 3 : 1);
  };
  reports::Change verdict = reports::Change::inconclusive;
  for (int block = 1; block <= budget && verdict == reports::Change::inconclusive; ++block) {
    const bool head_leads = block % 2 == 0;
    double outer = sample(head_leads ? slowdown : 1);
    const double inner = sample(head_leads ? 1 : slowdown) * sample(head_leads ? 1 : slowdown);
    outer *= sample(head_leads ? slowdown : 1);
    test.add(std::sqrt(head_leads ? outer / inner : inner / outer));
    if (block % 2 == 0) verdict = test.look(static_cast<double>(block) / budget).verdict;
  }
  return verdict;
}

int count_verdicts(double slowdown, reports::Change verdict) {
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
  CHECK(count_verdicts(1.00, reports::Change::slower) == 0);
  CHECK(count_verdicts(1.00, reports::Change::same) >= 95);
  CHECK(count_verdicts(1.02, reports::Change::slower) <=
        6);  // On the threshold, despite all the looks.
  CHECK(count_verdicts(1.05, reports::Change::slower) >= 99);
  CHECK(count_verdicts(0.90, reports::Change::faster) >= 99);
}

TEST_CASE("more cases need more evidence") {
  CHECK(SequentialTest({.cases = 50}).min_blocks() > SequentialTest({}).min_blocks());
  SequentialTest test({});
  for (int block = 0; block < 4; ++block) test.add(2);
  CHECK(test.look(1).verdict == reports::Change::inconclusive);
}

TEST_CASE("over every sequence of signs, intervals miss as often as alpha allows and no more") {
  constexpr int blocks = 14;
  constexpr double alpha = 0.2;
  int misses = 0;
  for (int signs = 0; signs < 1 << blocks; ++signs) {
    SequentialTest test({.alpha = alpha});
    bool missed = false;
    for (int block = 1; block <= blocks; ++block) {
      test.add((signs >> (block - 1) & 1) != 0 ? 1.5 : 0.5);
      const Interval ratio = test.look(static_cast<double>(block) / blocks).ratio;
      missed = missed || ratio.low > 1 || ratio.high < 1;
    }
    misses += missed ? 1 : 0;
  }
  CHECK(misses <= alpha * (1 << blocks));
  CHECK(misses >= alpha * (1 << blocks) / 2);
}

TEST_CASE("an interval twice too wide needs over four times the blocks") {
  const SequentialTest test({.threshold = 0.1});
  CHECK(test.blocks_factor_to_settle({.ratio = {1, 1 / 1.21, 1.21}}) == Approx(4 * 1.3 * 1.3));
  CHECK(std::isinf(test.blocks_factor_to_settle({.ratio = {1.1, 1.09, 1.11}})));
}

TEST_CASE("a calibration foretells what the test then catches") {
  constexpr int blocks = 100;
  const auto noise = [](std::uint64_t i, std::uint64_t seed) {
    return std::exp(0.03 * Draw{i, 0, seed}.normal(0).x);
  };
  std::vector<double> pilot(2000);
  for (std::size_t i = 0; i < pilot.size(); ++i) pilot[i] = noise(i, 0);
  const Resolution foretold = resolution_of(pilot, blocks, {});
  const auto count = [&](double ratio, reports::Change wanted) {
    int found = 0;
    for (std::uint64_t seed = 1; seed <= 200; ++seed) {
      SequentialTest test({foretold.threshold});
      reports::Change verdict = reports::Change::inconclusive;
      for (int i = 1; i <= blocks && verdict == reports::Change::inconclusive; ++i) {
        test.add(ratio * noise(i, seed));
        if (i % 2 == 0) verdict = test.look(static_cast<double>(i) / blocks).verdict;
      }
      found += verdict == wanted ? 1 : 0;
    }
    return found;
  };
  CHECK(count(1, reports::Change::same) >= 180);
  CHECK(count((1 + foretold.threshold) * (1 + foretold.margin), reports::Change::slower) >= 180);
  CHECK(count((1 + foretold.threshold) * (1 + foretold.margin / 2), reports::Change::slower) <=
        140);
}

TEST_CASE("a search finds the culprit through lies and broken commits") {
  constexpr std::size_t commits = 64;
  const auto is_broken = [](std::size_t k) { return k % 7 == 3 || (k > 40 && k < 46); };
  int right = 0;
  std::size_t probes = 0;
  for (std::size_t culprit = 0; culprit < commits; ++culprit) {
    CulpritSearch search(commits);
    while (const std::optional<std::size_t> next = search.next()) {
      const bool lies = Draw{++probes, 0, 1}.uniform(0) < 0.05;
      is_broken(*next) ? search.skip(*next)
                       : search.add(*next, (*next >= culprit) != lies ? 3 : -3);
    }
    std::size_t expected = culprit;
    while (is_broken(expected)) ++expected;
    right += search.culprit() == expected ? 1 : 0;
  }
  CHECK(right >= 62);
  CHECK(probes < 16 * commits);
}

TEST_CASE("with certain answers, a search is a binary one") {
  for (std::size_t culprit = 0; culprit < 64; ++culprit) {
    CulpritSearch search(64);
    int probes = 0;
    for (; const std::optional<std::size_t> next = search.next(); ++probes)
      search.add(*next, *next >= culprit ? CulpritSearch::certain : -CulpritSearch::certain);
    CHECK((search.culprit() == culprit && probes == 6));
  }
}

}  // namespace tinbench::test
