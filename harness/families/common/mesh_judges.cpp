#include "harness/families/common/mesh_judges.hpp"

#include <fmt/core.h>
#include <set>

#include "oracles/followed_segments.hpp"
#include "oracles/neighbourhoods.hpp"
#include "oracles/peers.hpp"

namespace tinbench {
namespace {

/// Whether a mesh uses all the first `given` points, and its whole boundary is within rounding of
/// their hull.
bool covers_hull(const Mesh& mesh, Points points, std::size_t given, oracle::Hull& hull) {
  Violations ignored;
  const Buffer<HalfedgeId> twin = match_edges(mesh, points.size(), ignored);
  std::set<Point> used;
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    used.insert(points[mesh.origin[h]]);
    if (twin[h] == none &&
        !hull.is_on_boundary(0.5 * (points[mesh.origin[h]] + points[mesh.target(h)])))
      return false;
  }
  return std::ranges::all_of(points.first(given), [&](Point p) { return used.contains(p); });
}

/// Points added along the hull are rounded, so it need not stay exactly convex.
void excuse_rounded_hull(Verdict& verdict, Mesh& mesh, Points points, std::size_t given,
                         std::span<const Segment> chains, Contract contract, oracle::Hull& hull) {
  if (points.size() == given || verdict.violations.empty() ||
      verdict.violations[0].rule != Rule::hull)
    return;
  contract.trimmed = true;
  Verdict lenient = judge_mesh(mesh, points, chains, {}, contract);
  if (!lenient.violations.empty() || !covers_hull(mesh, points, given, hull)) return;
  lenient.metrics.erase(hull_covered_key);
  verdict = {{}, lenient.metrics, describe_allowed(lenient.metrics)};
}

}  // namespace

std::vector<Point> all_vertices(Points given, Points added) {
  std::vector<Point> all(given.begin(), given.end());
  all.insert(all.end(), added.begin(), added.end());
  return all;
}

Verdict judge_mesh(Mesh& mesh, Points points, std::span<const Segment> segments, Points holes,
                   const Contract& contract) {
  if (contract.any_turn && mesh.twin.empty()) turn_counter_clockwise(mesh.origin, points);
  const bool reversed = reverse_if_clockwise(mesh, points);
  Verdict verdict;
  verdict.violations =
      verify_under(contract, mesh, points, {.segments = segments, .holes = holes}, verdict.metrics);
  verdict.remark = describe_allowed(verdict.metrics);
  if (verdict.remark.empty() && !holes.empty() && verdict.violations.empty() &&
      verify(mesh, points, {VerifyOptions::Edges::any}).empty())
    verdict.remark = "it has triangles in the holes too";
  if (reversed && verdict.remark.empty()) verdict.remark = "its triangles are all clockwise";
  return verdict;
}

Verdict judge_delaunay(const Problem& problem, const Settings& settings, MeshAnswer& answer) {
  return judge_mesh(answer.mesh, problem.points(), {}, {}, settings.contract);
}

Verdict judge_with_steiner_points(const Problem& problem, const Settings& settings,
                                  MeshAnswer& answer) {
  if (answer.added.empty()) return judge_delaunay(problem, settings, answer);
  Verdict verdict = judge_with_added_points({all_vertices(problem.points(), {})}, settings.contract,
                                            answer, SegmentEdges::delaunay);
  verdict.remark = fmt::format("it adds {} points, and is judged with them", answer.added.size());
  return verdict;
}

Verdict judge_with_added_points(const Pslg& input, const Contract& contract, MeshAnswer& answer,
                                SegmentEdges edges) {
  Mesh& mesh = answer.mesh;
  const std::vector<Point> points = all_vertices(input.points, answer.added);
  const bool are_exempt = edges == SegmentEdges::constrained;
  if (!std::ranges::all_of(answer.added, is_valid_point))
    return {{{Rule::index, {}, "an added point is not finite, or is out of range"}}};
  if ((answer.added.empty() && are_exempt) ||
      std::ranges::any_of(mesh.origin, [&](VertexId v) { return v >= points.size(); }))
    return judge_mesh(mesh, points, input.segments, input.holes, contract);

  Verdict verdict;
  if (contract.any_turn && mesh.twin.empty()) turn_counter_clockwise(mesh.origin, points);
  const bool has_gaps =
      contract.trimmed || contract.allowances.partial_hull || !input.holes.empty();
  const std::vector<Segment> chains =
      has_gaps ? oracle::follow_segments_over_gaps(mesh, points, input.segments, verdict.violations)
               : oracle::follow_segments(mesh, points, input.segments, verdict.violations);
  Clock untimed;
  oracle::Hull hull(oracle::cgal_delaunay(input.points, untimed), input.points);
  for (auto v = static_cast<VertexId>(input.points.size()); v < points.size(); ++v) {
    if (hull.rounding() == 0 || !hull.nearly_holds(points[v]))
      add_violation(verdict.violations, Rule::hull, {v},
                    fmt::format("the added point {} is outside the hull", v));
  }
  if (verdict.violations.empty()) {
    // Gaps end at the segments, so those are needed even where their edges are not exempt.
    const auto bounding = are_exempt || has_gaps ? std::span(chains) : std::span<const Segment>();
    verdict = judge_mesh(mesh, points, bounding, input.holes, contract);
    excuse_rounded_hull(verdict, mesh, points, input.points.size(), bounding, contract, hull);
  }
  if (verdict.violations.empty() && !are_exempt && has_gaps && !mesh.origin.empty()) {
    std::map<std::string, double> excused;
    verdict.violations = verify_under(contract, mesh, points, {.partial = true}, excused);
  }
  verdict.metrics["result.added_points"] = static_cast<double>(answer.added.size());
  return verdict;
}

}  // namespace tinbench
