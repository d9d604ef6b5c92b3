#include "reports/report.hpp"
#include "reports/svg.hpp"
#include "reports/text.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::reports {

using test::ContainsSubstring;
using test::StartsWith;

TEST_CASE("users' text stays text") {
  CHECK(escape_xml("<b a=\"1\">&\x01\xff") == "&lt;b a=&quot;1&quot;&gt;&amp;??");
  CHECK(escape_markdown("a|b\n[c](d) <e>") == "a\\|b \\[c\\](d) &lt;e&gt;");
  CHECK(escape_csv("=1+1,\"x\"") == "\"'=1+1,\"\"x\"\"\"");
  CHECK(escape_shell("it's $x") == "'it'\\''s $x'");
  CHECK(base64("fooba") == "Zm9vYmE=");  // RFC 4648.
}

TEST_CASE("a long title is set smaller, and a dashed line has a dashed key") {
  CHECK_THAT(render(Bars{"short"}), ContainsSubstring(R"(font-size="14.0")"));
  CHECK_THAT(render(Bars{std::string(75, 'x')}), ContainsSubstring(R"(font-size="11.)"));
  const std::string dashed_key = R"(stroke-width="4" stroke-dasharray)";
  Chart chart;
  chart.series.resize(10);
  CHECK_THAT(render(chart), !ContainsSubstring(dashed_key));
  chart.series.resize(11);
  CHECK_THAT(render(chart), ContainsSubstring(dashed_key));
}

TEST_CASE("results read back exactly") {
  Results results;
  results.cells = {
      {"f", "a\n", "d", 3, 2, Status::timeout, {0.1 + 0.2, 1e-300}, std::uint64_t{1} << 40}};
  const Results again = results_from_json(to_json(results));
  CHECK(again.cells[0].seconds == results.cells[0].seconds);
  CHECK(to_json(again) == to_json(results));
  CHECK_THROWS_WITH(results_from_json(R"({"format": 2})"), ContainsSubstring("reads format 1"));
  CHECK_THROWS_WITH(results_from_json(R"({"format": 1, "machine": {}, "cells": [{}]})"),
                    ContainsSubstring("cells[0].family"));
}

TEST_CASE("a module that is wrong anywhere is not ranked") {
  const auto cell = [](const char* name, const char* data, Status status, double speed) {
    return Cell{.algorithm = name,
                .dataset = data,
                .status = status,
                .median = {1 / speed},
                .speed = {speed},
                .reference = "cgal"};
  };
  Results results;
  results.cells = {cell("cgal", "a", Status::ok, 1), cell("sound", "a", Status::ok, 2),
                   cell("quick", "a", Status::ok, 9), cell("quick", "b", Status::wrong, missing)};
  const Document report = make_report(results);
  CHECK(report.failed);
  CHECK_THAT(report.verdict.at(1), StartsWith("Fastest: sound, at 2.00"));
}

TEST_CASE("the trend marks a step once, against a moving or a fixed base") {
  const auto steps = [](const std::vector<std::tuple<std::string, std::string, double>>& runs) {
    std::vector<Results> history;
    for (const auto& [base, head, ratio] : runs) {
      history.emplace_back().twin = {base,
                                     head,
                                     base,
                                     head,
                                     0.02,
                                     0.95,
                                     {{"c",
                                       ratio > 1.05 ? Change::slower : Change::same,
                                       "",
                                       {ratio, ratio - 0.01, ratio + 0.01}}}};
    }
    return make_trend_report(history).verdict[0];
  };
  CHECK(steps({{"a", "b", 1}, {"b", "c", 1.2}, {"c", "d", 1}}) == "Steps: 1 in 3 runs.");
  CHECK(steps({{"a", "b", 1}, {"a", "c", 1.2}, {"a", "d", 1.2}}) == "Steps: 1 in 3 runs.");
}

}  // namespace tinbench::reports
