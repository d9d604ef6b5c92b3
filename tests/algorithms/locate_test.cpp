#include "tests/support/testing.hpp"

namespace tinbench::test {

TEST_CASE("every locate module finds the right triangle") {
  for (const Module& module : find_family("locate").modules) {
    INFO(module.name);
    for_hard_points(150, [&](const std::vector<Point>& points) {
      return finding("locate", module.name, dataset_of(points));
    });
    CHECK(finding("locate", module.name, read_dataset("grid:3k")) == "");
  }
}

}  // namespace tinbench::test
