#include <fmt/core.h>

#include <set>

#include "oracles/exact.hpp"
#include "oracles/other_triangulations.hpp"
#include "oracles/verify.hpp"

namespace tinbench::oracle {
namespace {

using Ends = std::pair<Point, Point>;

bool cross_properly(const Ends& s, const Ends& t) {
  return turn(s.first, s.second, t.first) * turn(s.first, s.second, t.second) < 0 &&
         turn(t.first, t.second, s.first) * turn(t.first, t.second, s.second) < 0;
}

/// The definition, word for word.
std::vector<Ends> brute_force(Points input) {
  const std::set<Point> points(input.begin(), input.end());
  std::vector<Ends> pairs;
  for (auto a = points.begin(); a != points.end(); ++a) {
    for (auto b = std::next(a); b != points.end(); ++b) pairs.emplace_back(*a, *b);
  }
  std::ranges::stable_sort(pairs, [](const Ends& s, const Ends& t) {
    return length_order(s.first, s.second, t.first, t.second) < 0;
  });
  std::vector<Ends> edges;
  for (const Ends& pair : pairs) {
    const auto crosses = [&](const Ends& edge) { return cross_properly(pair, edge); };
    const auto lies_on = [&](Point p) {
      return pair.first < p && p < pair.second && turn(pair.first, pair.second, p) == 0;
    };
    if (std::ranges::none_of(edges, crosses) && std::ranges::none_of(points, lies_on))
      edges.push_back(pair);
  }
  return edges;
}

}  // namespace

Violations verify_greedy(const Mesh& mesh, Points points) {
  Violations violations = verify(mesh, points, {.edges = VerifyOptions::Edges::shortest_diagonal});
  if (!violations.empty() || points.size() > greedy_brute_force_limit) return violations;
  const std::vector<Ends> edges = brute_force(points);
  const std::set<Ends> expected(edges.begin(), edges.end());
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    const VertexId a = mesh.origin[h];
    const VertexId b = mesh.target(h);
    if (!expected.contains(std::minmax(points[a], points[b]))) {
      add_violation(violations, Rule::criterion, {a, b},
                    fmt::format("edge ({}, {}) is not in the greedy triangulation", a, b));
    }
  }
  return violations;
}

}  // namespace tinbench::oracle
