#include <numbers>

#include "datasets/io/input.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/synthetic/portable_math.hpp"
#include "datasets/text/table.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {
namespace {

Dataset parse(const std::string& bytes, const ReadOptions& options = {}) {
  return parse_table(decode_text(bytes, "f"), "f", options);
}

std::string utf16(const std::string& text) {
  std::string bytes = "\xff\xfe";
  for (const char c : text) bytes += {c, '\0'};
  return bytes;
}

}  // namespace

TEST_CASE("portable functions match the C library") {
  for (int i = -300; i < 300; ++i) {
    const double x = i / 97.0;
    CHECK(portable::sin_turns(x) ==
          Approx(std::sin(2 * std::numbers::pi * x)).epsilon(0).margin(1e-14));
    CHECK(portable::exp(x) == Approx(std::exp(x)).epsilon(1e-15));
    CHECK(portable::log(std::exp(x)) == Approx(x).epsilon(0).margin(1e-15));
  }
}

TEST_CASE("generators are seeded, valid and of the asked size") {
  for (const Generator& generator : generators()) {
    INFO(generator.name);
    const Dataset data = generate({&generator, 1001, 5});
    CHECK(data.points.size() == 1001);
    CHECK_NOTHROW(check_points(data.points));
    CHECK(data.points == generate({&generator, 1001, 5}).points);
    CHECK((data.points == generate({&generator, 1001, 6}).points) == (generator.name == "grid"));
  }
  // Herva's count: 400 points on the boundary.
  CHECK(triangles_by("default", read_dataset("herva:1k")).triangle_count() == 1598);
  CHECK(parse_count("1.5m") == 1'500'000);
  CHECK_THROWS_AS(read_dataset("uniform:1x"), InputError);
}

TEST_CASE("one table, however it was saved") {
  const std::string text = GENERATE(
      as<std::string>(), "1500.5 2.25 -3\n4 5 6.5\n", "  1500.5\t2.25  -3\r\n4\t5\t6.5",
      "1500.5,2.25,-3\r4,5,6.5\r", "1500,5;2,25;-3\n4;5;6,5\n", "1500,5 2,25 -3\n4 5 6,5\n",
      "\"1500,5\",\"2,25\",-3\n4,5,\"6,5\"\n",
      "1.500,5;2,25;\xe2\x88\x92"
      "3\n4;5;6,5\n",
      "\"1,500.5\",2.25,-3\n4,5,6.5\n", "\xef\xbb\xbfX,Y,Z\n1500.5, 2.25, -3\n\n,,\n4,5,6.5\n",
      "Site 7, north field\n# levelled\nPoint;Northing (m);Easting "
      "(m);Elev;Note\n1;2.25;1500.5;-3;caf\xe9\n2;5;4;6.5;\"a;\nb\"\n",
      "# x y z\n+1500.5 225e-2 -3 # first\n4 5 6.5\n",
      utf16("x\ty\tz\r\n1500.5\t2.25\t-3\r\n4\t5\t6.5\r\n"));
  INFO(text);
  const Dataset data = parse(text);
  CHECK(data.points == std::vector<Point>{{1500.5, 2.25}, {4, 5}});
  CHECK(data.heights == std::vector<double>{-3, 6.5});
}

TEST_CASE("a bad table is refused by line and cause") {
  const auto [text, words] = GENERATE(table<std::string, std::string>(
      {{"0 0 0\n1 1 nan\n", "f:2: z is NaN"},
       {"0 0\n1e-999 1\n", "f:2: x is 5e-324, outside"},
       {"0 0 0\n1 1 1\n2 oops 2\n", "f:3: y is 'oops', not a number"},
       {"0 x x\n1 1 1\n2 2 2\n", "f:1: y is 'x'"},
       {"0 0 0\n1 1\n", "f:2: z (column 3) is missing"},
       {"0 0 0\n1 1 1 2 2 2\n", "f:2: 6 fields where 3"},
       {"1,5000.1,2000.2,30.3,TREE\n2,5001.1,2001.2,30.4,EP\n", "--columns PNEZD"},
       {"CP1 5000.1 2000.2 30.3\nCP2 5001.1 2001.2 30.4\n", "--columns PENZD"},
       {"1,234;5,678\n2,345;6,789\n", "--decimal"},
       {"3 0\n0.5 0.5\n1.5 0.5\n0.5 1.5\n", "f:1: '3 0' counts the vertices"},
       {"just words\n", "f:1: expected rows"}}));
  CHECK_THROWS_WITH(parse(text), ContainsSubstring(words));
}

TEST_CASE("--columns settles a survey's order") {
  const std::string survey = "1,5000.1,2000.2,30.3,OAK, 12\"\n";
  CHECK(parse(survey, {.columns = "PNEZD"}).points[0] == Point{2000.2, 5000.1});
  CHECK(parse(survey, {.columns = "penzd"}).points[0] == Point{5000.1, 2000.2});
  CHECK(parse("a b c\n1 2 3\n", {.columns = "c,1,B"}).heights[0] == 2);
}

TEST_CASE("repeated positions merge by the stated rule") {
  const auto [rule, height] = GENERATE(table<DuplicateRule, double>({{DuplicateRule::first, 2},
                                                                     {DuplicateRule::min, 1},
                                                                     {DuplicateRule::max, 6},
                                                                     {DuplicateRule::mean, 3}}));
  Dataset data = parse("0 0 2\n1 0 9\n-0 0 1\n0 0 6\n");
  Dataset copy = data;
  merge_duplicates(data, rule);
  CHECK(data.heights == std::vector<double>{height, 9});
  CHECK(data.merged == 2);
  CHECK_THROWS_WITH(merge_duplicates(copy, DuplicateRule::error),
                    ContainsSubstring("points 1 and 3"));
}

}  // namespace tinbench::test
