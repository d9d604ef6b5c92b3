#include "harness/families/crossing/family.hpp"

#include <fmt/core.h>

#include "algorithms/core/sites.hpp"
#include "harness/families/common/mesh_judges.hpp"
#include "harness/families/common/segments.hpp"
#include "oracles/followed_segments.hpp"

namespace tinbench::family::crossing {
namespace {

Output run_split(const Input& input, Trial& /*trial*/) {
  Tin tin(input.points);
  for (const auto [a, b] : input.segments) tin.insert_segment(a, b);
  Output answer{.added = {tin.points().begin() + std::ssize(input.points), tin.points().end()}};
  answer.mesh = std::move(tin).mesh();
  return answer;
}

Output run_cgal(const Input& input, Trial& t) {
  auto [mesh, added] = oracle::cgal_constrained(input.points, input.segments,
                                                oracle::CgalGoal::constrained, 0, t.clock);
  return {std::move(mesh), std::move(added)};
}

Verdict judge_within(double reach, const Input& input, const Contract& contract, Mesh& mesh,
                     Points points) {
  Verdict verdict;
  const std::vector<Segment> chains = oracle::follow_segments_within(
      mesh, points, input.segments, reach, contract.trimmed || contract.allowances.partial_hull,
      verdict.violations);
  std::vector<bool> is_on_a_chain(points.size());
  for (const auto [a, b] : chains) is_on_a_chain[a] = is_on_a_chain[b] = true;
  for (const VertexId v : mesh.origin) {
    if (v >= input.points.size() && !is_on_a_chain[v] && verdict.violations.empty())
      add_violation(
          verdict.violations, Rule::criterion, {v},
          fmt::format("the added point ({}, {}) is on no segment", points[v].x, points[v].y));
  }
  // A fault of the mesh itself says more than a chain that it breaks.
  Verdict as_mesh = judge_mesh(mesh, points, chains, {}, contract);
  const bool is_no_mesh =
      !as_mesh.violations.empty() && as_mesh.violations[0].rule < Rule::empty_circle;
  return verdict.violations.empty() || is_no_mesh ? as_mesh : verdict;
}

Verdict judge(const Input& input, const Settings& settings, Output& answer) {
  const Contract& contract = settings.contract;
  const std::vector<Point> points = all_vertices(input.points, answer.added);
  if (!std::ranges::all_of(answer.added, is_valid_point))
    return {{{Rule::index, {}, "an added point is not finite, or is out of range"}}};
  if (input.points.empty() ||
      std::ranges::any_of(answer.mesh.origin, [&](VertexId v) { return v >= points.size(); }))
    return judge_mesh(answer.mesh, points, {}, {}, contract);
  const Box box = bounding_box(input.points);
  const double reach = chain_reach * std::max({-box.low.x, -box.low.y, box.high.x, box.high.y});
  const double lenient = contract.allowances.tolerance * std::max(box.width(), box.height());
  Verdict verdict = judge_within(reach, input, contract, answer.mesh, points);
  if (!verdict.violations.empty() && lenient > reach) {
    verdict = judge_within(lenient, input, contract, answer.mesh, points);
    if (verdict.remark.empty())
      verdict.remark = "within its contract: chains follow the segments to its tolerance";
  }
  verdict.metrics["result.added_points"] = static_cast<double>(answer.added.size());
  return verdict;
}

/// Joins every tenth point to one a little further along a Hilbert curve, so that each segment
/// crosses a few others.
void supply_crossings(Problem& problem) {
  constexpr VertexId spacing = 10;
  constexpr VertexId leap = 97;
  auto& input = problem.as<Input>();
  if (!input.segments.empty()) return;
  const Sites sites = ordered_sites(input.points, Order::hilbert);
  for (VertexId i = 0; i + leap < sites.size(); i += spacing)
    input.segments.push_back({sites.ids[i], sites.ids[i + leap]});
}

}  // namespace

void Input::conform(Problem& problem, const Contract& contract) {
  if (!contract.no_repeats) return;
  merge_repeats(problem);
  std::erase_if(problem.as<Input>().segments, [](Segment s) { return s.a == s.b; });
}

Family describe() {
  using enum Module::Trait;
  // clang-format off
  return {
    .name = "crossing", .summary = "constrained Delaunay triangulation of segments that cross; n / 10 of them unless the data has lines",
    .problem = Input(), .answer = Output(), .judge = judge, .default_module = "split",
    .default_data = {"uniform:100k", "lidar:100k"},
    .modules = {
      {"split", "add a vertex at each rounded crossing", run_split, usual},
      {"cgal", "CGAL's Constrained_Delaunay_triangulation_2 with Exact_predicates_tag; its constructions are inexact", run_cgal, usual | peer | reference | inexact},
    },
    .traits = Family::takes_allowances,
    .supplement = supply_crossings,
    .interface = {{ports::positions(), {{"segments", Port::Type::indices, 2, "the two ends, as indices of points; they may cross and overlap"}}}, ports::mesh()},
    .cases = cases(),
    .league = {{{"default", "cgal"}, "", {"uniform", "lidar"}, {10'000}, {10'000, 100'000}, 100'000, "result.added_points"}},
  };
  // clang-format on
}

}  // namespace tinbench::family::crossing
