#include "harness/families/common/segments.hpp"

#include <fmt/core.h>

#include "algorithms/core/kd_tree.hpp"
#include "algorithms/edit/regions.hpp"
#include "algorithms/triangulate/triangulate.hpp"
#include "harness/families/common/mesh_judges.hpp"
#include "oracles/followed_segments.hpp"

namespace tinbench {
namespace {

/// One segment in each of `count` disjoint cells, so that none cross.
void join_within_cells(std::span<Site> sites, std::size_t count, Axis axis,
                       std::vector<Segment>& segments) {
  if (count == 1) {
    const auto ends = std::ranges::minmax(sites, std::less<>(), &Site::point);
    segments.push_back({ends.min.id, ends.max.id});
  }
  if (count <= 1) return;
  const std::size_t half = sites.size() * (count / 2) / count;
  split_at(sites, half, axis);
  const Axis other = axis == Axis::x ? Axis::y : Axis::x;
  join_within_cells(sites.first(half), count / 2, other, segments);
  join_within_cells(sites.subspan(half), count - count / 2, other, segments);
}

}  // namespace

void split_crossings(Problem& problem) {
  Pslg& input = problem.as<Pslg>();
  if (input.segments.empty()) return;
  const Tin tin = constrained_tin(input);
  if (tin.points().size() == input.points.size()) return;
  problem.note(fmt::format("segments cross at {} points, and are split there",
                           tin.points().size() - input.points.size()));
  input.points.assign(tin.points().begin(), tin.points().end());
  input.segments = tin.segments();
}

void supply_segments(Problem& problem) {
  merge_repeats(problem);
  Pslg& input = problem.as<Pslg>();
  if (!input.segments.empty()) return split_crossings(problem);
  Buffer<Site> sites = numbered(input.points);
  join_within_cells(sites, sites.size() / 10, Axis::x, input.segments);
}

Tin constrained_tin(const Pslg& input, const SegmentOptions& options) {
  Tin tin(input.points);
  for (const auto [a, b] : input.segments) tin.insert_segment(a, b, options);
  return tin;
}

MeshAnswer answer_of(Tin tin, const Pslg& input) {
  MeshAnswer answer{.added = {tin.points().begin() + std::ssize(input.points), tin.points().end()}};
  answer.mesh = mesh_outside_holes(std::move(tin), input.holes);
  return answer;
}

void decline_if_unmet(const RefineReport& report) {
  if (report.too_close) {
    const auto [a, b] = *report.too_close;
    throw Refused(fmt::format("no representable point meets the goal around ({}, {}) and ({}, {})",
                              a.x, a.y, b.x, b.y));
  }
  if (report.hit_limit)
    throw Refused(fmt::format("the goal needs over {} added points", report.added));
}

MeshAnswer by_cgal(const Pslg& input, Trial& trial, oracle::CgalGoal goal, double angle) {
  auto [mesh, added] =
      oracle::cgal_constrained(input.points, input.segments, goal, angle, trial.clock, input.holes);
  if (!input.holes.empty()) {
    const std::vector<Point> points = all_vertices(input.points, added);
    Violations left_to_the_judge;
    connect_twins(mesh, points.size());
    keep_triangles(mesh, outside_holes(mesh, points,
                                       oracle::follow_segments(mesh, points, input.segments,
                                                               left_to_the_judge),
                                       input.holes));
  }
  return {std::move(mesh), std::move(added)};
}

}  // namespace tinbench
