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
  CHECK(verdict("a", 0.8) == "held");
  CHECK(verdict("a", 0.6) == "unclear");
  CHECK(verdict("a", 0.2) == "not held");
  CHECK(verdict("c", 0.8) == "not measured");
}

}  // namespace tinbench::test
