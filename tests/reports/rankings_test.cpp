#include "reports/rankings.hpp"

#include "reports/csv_files.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::reports {

TEST_CASE("the critical difference is that of Demsar's table 5") {
  for (const auto& [modules, q] : {std::pair(2, 1.960), {4, 2.569}, {10, 3.164}})
    CHECK(std::abs(critical_difference(modules, 14) / std::sqrt(modules * (modules + 1) / 84.0) -
                   q) < 1e-3);
}

TEST_CASE("a failure is never solved, and ranks last") {
  const Costs costs{{"a", "b"}, {{1, 2}, {HUGE_VAL, 5}, {3, 3}, {1, 4}}};
  const Chart profile = performance_profile(costs);
  CHECK(profile.series[0].y.back() == 0.75);
  CHECK(profile.series[1].x == std::vector<double>{1, 1, 1, 2, 4, 4.4});
  CHECK(profile.series[1].y.back() == 1);
  CHECK(rank_diagram(costs, "time").bars[0].size.value == (1 + 2 + 1.5 + 1) / 4);
}

TEST_CASE("a table's file has plain numbers in base units") {
  const Table table{
      {"Name", "Time", "Speed", "Change", "File"},
      {{"a", "667 µs", "3.10× (3.02× to 1,003.20×), 2 threads against 1", "+5.1%", "2020.laz"},
       {"b", "timeout", "-", "-12%", "1 of 2"}}};
  CHECK(to_csv(table) ==
        "Name,Time,Speed,Change,File,Time note,Speed low,Speed high,Speed note\n"
        "a,0.000667,3.1,0.051,2020.laz,,3.02,1003.2,2 threads against 1\n"
        "b,,,-0.12,1 of 2,timeout,,,\n");
}

}  // namespace tinbench::reports
