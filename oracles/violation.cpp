#include "oracles/violation.hpp"

#include <algorithm>
#include <array>

namespace tinbench {

std::string_view name_of(Rule rule) {
  constexpr std::array<std::string_view, 15> names{
      "bad index",    "orientation",       "edge pairing",      "overlap",
      "unused point", "convex hull",       "triangle count",    "empty circle",
      "constraint",   "criterion",         "exact at samples",  "reproduces planes",
      "within range", "order independent", "offset independent"};
  return names[static_cast<std::size_t>(rule)];
}

std::string describe(const Violation& violation) {
  return std::string(name_of(violation.rule)) + ": " + violation.detail;
}

void add_violation(Violations& violations, Rule rule, std::vector<VertexId> points,
                   std::string detail, std::optional<Point> place) {
  if (static_cast<std::size_t>(std::ranges::count(violations, rule, &Violation::rule)) <
      max_violations_per_rule) {
    violations.push_back({rule, std::move(points), std::move(detail), place});
  }
}

}  // namespace tinbench
