// A whole family in one file: which point is farthest from each query, by weighted distance? Its
// `weights` are an array that no other part of the harness has heard of.

#include <fmt/core.h>

#include "algorithms/core/hash.hpp"
#include "harness/families/common/types.hpp"
#include "harness/registry.hpp"

namespace tinbench::family::farthest {
namespace {

struct Input {
  std::vector<Point> points;
  std::vector<double> weights;
  std::vector<Point> queries;

  Arrays arrays() {
    using enum ArrayRef::Role;
    return {{"points", points, positions},
            {"weights", weights, per_point},
            {"queries", queries, places}};
  }
  [[nodiscard]] double distance(VertexId v, Point query) const {
    return weights[v] * squared_length(points[v] - query);
  }
};

struct Output {
  std::vector<VertexId> farthest;

  Arrays arrays() { return {{"farthest", farthest}}; }
};

constexpr auto stride =
    integer_option("stride", "1", "look at every nth point; above 1 it is wrong", {1, 100});

Output by_scan(const Input& input, Trial& trial) {
  Output answer;
  for (const Point query : input.queries) {
    VertexId best = input.points.empty() ? none : 0;
    for (VertexId v = 0; v < input.points.size(); v += trial.settings[stride]) {
      if (input.distance(v, query) > input.distance(best, query)) best = v;
    }
    answer.farthest.push_back(best);
  }
  return answer;
}

Verdict judge(const Input& input, const Settings& /*settings*/, Output& answer) {
  if (answer.farthest.size() != input.queries.size())
    return {{{Rule::index, {}, "there is not one point for each query"}}};
  for (std::size_t i = 0; i < input.queries.size(); ++i) {
    const VertexId given = answer.farthest[i];
    for (VertexId v = 0; v < input.points.size(); ++v) {
      if (given >= input.points.size() ||
          input.distance(v, input.queries[i]) > input.distance(given, input.queries[i]))
        return {{{Rule::criterion, {v}, fmt::format("point {} is farther from query {}", v, i)}}};
    }
  }
  return {};
}

void add_weights_and_queries(Input& input, std::uint64_t key) {
  for (std::size_t v = 0; v < input.points.size(); ++v)
    input.weights.push_back(1 + unit_interval(hash(key + v)));
  input.queries = {{0, 0}, {1, 0.5}, {0.25, 1}};
}

Problem fuzz_input(const FuzzDraw& draw) {
  Input input;
  for (std::size_t v = 0; v < draw.size; ++v)
    input.points.push_back(
        {unit_interval(hash(draw.key + 2 * v)), unit_interval(hash(draw.key + 2 * v + 1))});
  add_weights_and_queries(input, ~draw.key);
  return input;
}

std::vector<Problem> hard_cases() {
  std::vector<Problem> cases{fuzz_input({.size = 0}), fuzz_input({.size = 50})};
  cases[0].name = "empty";
  cases[1].name = "fifty";
  return cases;
}

Family describe() {
  using enum Port::Type;
  return {
      .name = "farthest",
      .summary = "the farthest point from each query",
      .problem = Input(),
      .answer = Output(),
      .judge = judge,
      .default_module = "scan",
      .default_data = {"uniform:2k"},
      .modules = {{"scan", "try every point", by_scan, Module::usual, {stride}}},
      .take = [](const Dataset& data, Input& input) { add_weights_and_queries(input, data.draw); },
      .interface = {{ports::positions(),
                     {{"weights", reals, 1, "a factor on each point's squared distance"}},
                     {{"queries", reals, 2, "x y"}}},
                    {{{"farthest", indices, 1, "for each query, the farthest point"}, "farthest"}}},
      .cases = {hard_cases, 1, fuzz_input}};
}

// In place of its line in harness/registry.cpp.
const Family& registered =
    add_family(describe());  // NOLINT(cert-err58-cpp,*-throwing-static-initialization)

}  // namespace
}  // namespace tinbench::family::farthest
