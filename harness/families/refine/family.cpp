#include "harness/families/refine/family.hpp"

#include <fmt/core.h>
#include <set>

#include "algorithms/edit/regions.hpp"
#include "harness/families/common/cases.hpp"
#include "harness/families/common/mesh_judges.hpp"
#include "harness/families/common/segments.hpp"
#include "oracles/followed_segments.hpp"
#include "oracles/small_angles.hpp"

namespace tinbench::family::refine {
namespace {

/// Puts a square of segments around the points, so that the hull has no sharp corner.
void add_frame(Problem& problem) {
  merge_repeats(problem);
  split_crossings(problem);
  Input& input = problem.as<Input>();
  const Box box = bounding_box(input.points);
  const double reach = 0.6 * std::max(box.width(), box.height());
  const auto first = static_cast<VertexId>(input.points.size());
  for (VertexId k = 0; k < 4 && reach > 0; ++k) {
    input.points.push_back(box.centre() +
                           reach * std::array<Point, 4>{{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}}[k]);
    input.segments.push_back({first + k, first + (k + 1) % 4});
  }
}

Output run_ruppert(const Input& input, Trial& t) {
  const DomainMarker domain = [&](const Mesh& mesh, Points points, std::span<const Segment> edges) {
    return outside_holes(mesh, points, edges, input.holes);
  };
  Refined refined = tinbench::refine(constrained_tin(input), {t.settings[angle]},
                                     input.holes.empty() ? DomainMarker() : domain);
  t.clock.stop();
  decline_if_unmet(refined.report);
  return {std::move(refined.mesh),
          {refined.points.begin() + std::ssize(input.points), refined.points.end()}};
}

Output run_cgal(const Input& input, Trial& t) {
  return by_cgal(input, t, oracle::CgalGoal::refined, t.settings[angle]);
}

/// The segments, in pieces between the points that lie on them to within rounding.
std::vector<Segment> edges_of(const Input& input) {
  Clock untimed;
  Violations none_expected;
  const oracle::CgalMesh unrefined = oracle::cgal_constrained(
      input.points, input.segments, oracle::CgalGoal::constrained, 0, untimed);
  if (!unrefined.added.empty()) return input.segments;
  std::set<Segment> pieces;
  for (const auto [a, b] : oracle::follow_segments_over_gaps(unrefined.mesh, input.points,
                                                             input.segments, none_expected))
    pieces.insert({std::min(a, b), std::max(a, b)});
  return {pieces.begin(), pieces.end()};
}

Verdict judge(const Input& input, const Settings& settings, Output& answer) {
  Verdict verdict =
      judge_with_added_points(input, settings.contract, answer, SegmentEdges::constrained);
  if (!verdict.violations.empty() || answer.mesh.origin.empty()) return verdict;
  const oracle::SmallAngles found =
      oracle::check_angles(answer.mesh, all_vertices(input.points, answer.added), edges_of(input),
                           settings[angle], verdict.violations);
  verdict.metrics["result.smallest_angle"] = found.smallest;
  if (found.forced == 0) return verdict;
  verdict.metrics["result.excused_triangles"] = static_cast<double>(found.forced);
  verdict.remark += fmt::format("{}{} thinner triangles are excused by sharp angles in the input",
                                verdict.remark.empty() ? "" : "; ", found.forced);
  return verdict;
}

}  // namespace

Family describe() {
  using enum Module::Trait;
  Cases cases = point_cases(Input());
  cases.complete = add_frame;
  // clang-format off
  return {
    .name = "refine", .summary = "add points within a frame until no angle is small",
    .problem = Input(), .answer = Output(), .judge = judge, .default_module = "ruppert",
    .default_data = {"uniform:100k", "lidar:100k"},
    .modules = {
      {"ruppert", "Ruppert's refinement with off-centres", run_ruppert, usual, {angle}},
      {"cgal", "CGAL's Delaunay_mesher_2", run_cgal, usual | peer | reference, {angle}},
    },
    .traits = Family::uses_segments | Family::takes_allowances,
    .supplement = add_frame,
    .interface = {{ports::positions(), ports::segments(), ports::number(angle, "the smallest angle allowed, in degrees"), ports::holes()}, ports::mesh(), {angle}},
    .cases = cases,
    .league = {{{"default", "cgal"}, "", {"uniform", "lidar"}, {10'000}, {10'000, 100'000}, 100'000, "result.added_points"}},
  };
  // clang-format on
}

}  // namespace tinbench::family::refine
