#include "harness/compare/study.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {

TEST_CASE("a claim is held, not held, unclear or not measured") {
  reports::Results results;
  results.cells = {{.algorithm = "a", .dataset = "d", .seconds = {1, 2, 3}},
                   {.algorithm = "b", .dataset = "d", .seconds = {4, 4, 4}}};
  const auto verdict = [&](const std::string& name, double at_most) {
    return test_claim({.of = {name, "d", "seconds"},
                       .over = Probe{"b", "d", "seconds"},
                       .at_most = at_most},
                      results)
        .verdict;
  };
  CHECK(verdict("a", 0.8) == reports::Claim::Verdict::held);
  CHECK(verdict("a", 0.6) == reports::Claim::Verdict::unclear);
  CHECK(verdict("a", 0.2) == reports::Claim::Verdict::not_held);
  CHECK(verdict("c", 0.8) == reports::Claim::Verdict::not_measured);
  CHECK(test_claim({.of = {"c", "d", "seconds"}}, results).basis ==
        "nothing: no run of 'c' on 'd' gave 'seconds'");
}

TEST_CASE("a claim about an error takes its interval over seeds, paired") {
  reports::Results results;
  results.cells = {{.algorithm = "a",
                    .dataset = "d",
                    .points = 10,
                    .draws = {{"error.mae", {1, 2, 3, 4, 5, 6, 7, 8, 9}}}},
                   {.algorithm = "b",
                    .dataset = "d",
                    .draws = {{"error.mae", {2, 4, 6, 8, 10, 12, 14, 16, 18}}}}};
  const reports::Claim alone =
      test_claim({.of = {"a", "d", "error.mae", true}, .at_most = 0.7}, results);
  // Of nine, the second and eighth hold the median with 96% confidence.
  CHECK(std::array{alone.measured.low, alone.measured.value, alone.measured.high} ==
        std::array{0.2, 0.5, 0.8});
  CHECK(alone.verdict == reports::Claim::Verdict::unclear);
  CHECK(alone.basis == "9 seeds");
  CHECK(test_claim(
            {.of = {"a", "d", "error.mae"}, .over = Probe{"b", "d", "error.mae"}, .at_most = 0.5},
            results)
            .verdict == reports::Claim::Verdict::held);
}

TEST_CASE("an exponent has a value for each round") {
  reports::Results results{.datasets = {{"small", "s"}, {"large", "s"}}};
  results.cells = {
      {.algorithm = "a", .dataset = "small", .points = 10, .seconds = {1, 1, 1}},
      {.algorithm = "a", .dataset = "large", .points = 100, .seconds = {10, 100, 1000}}};
  const reports::Interval found =
      test_claim({.of = {"a", "s", "exponent"}, .at_most = 2}, results).measured;
  CHECK(found.low == Approx(1));
  CHECK(found.value == Approx(2));
  CHECK(found.high == Approx(3));
}

}  // namespace tinbench::test
