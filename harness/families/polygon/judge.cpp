#include <fmt/core.h>

#include <numeric>

#include "harness/families/common/mesh_judges.hpp"
#include "harness/families/polygon/family.hpp"
#include "oracles/polygon_cover.hpp"
#include "oracles/ring_flaws.hpp"

namespace tinbench::family::polygon {
namespace {

/// Judges one polygon, whose points start at `first` among all those of the problem and the answer.
oracle::Cover cover_of(const Input& one, VertexId first, std::span<const VertexId> corners,
                       Points all, std::size_t given, const Contract& contract) {
  std::vector<Point> points = one.points;
  std::vector<VertexId> numbers(points.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  const std::vector<VertexId> vertices = numbers;
  std::iota(numbers.begin(), numbers.end(), first);
  Mesh mesh;
  for (const VertexId v : corners) {
    const bool is_added = v >= given && v < all.size();
    if (!is_added && v - first >= one.points.size())
      return {{{Rule::index, {}, "a triangle names a point that the polygon does not have"}}};
    mesh.origin.push_back(is_added ? static_cast<VertexId>(points.size()) : v - first);
    if (is_added) points.push_back(all[v]);
    if (is_added) numbers.push_back(v);
  }
  if (!std::ranges::all_of(points, is_valid_point))
    return {{{Rule::index, {}, "an added point is not finite, or is out of range"}}};
  if (contract.any_turn) turn_counter_clockwise(mesh.origin, points);
  reverse_if_clockwise(mesh, points);
  oracle::Cover cover = oracle::check_cover(
      mesh, points, oracle::edges_of_rings(one.points.size(), one.ring_starts()), vertices,
      {!contract.any_edges, contract.dropped_vertices, contract.t_junctions,
       contract.allowances.tolerance});
  for (Violation& violation : cover.violations) {
    for (VertexId& v : violation.points) v = numbers[v];
  }
  return cover;
}

}  // namespace

Verdict judge(const Input& input, const Settings& settings, Output& answer) {
  const std::vector<Input> polygons = input.polygons();
  const std::vector<Point> all = all_vertices(input.points, answer.added);
  std::span<const VertexId> corners = answer.mesh.origin;
  Buffer<std::uint32_t> counts = answer.counts;
  if (polygons.size() == 1) counts = {answer.mesh.triangle_count()};
  if (counts.size() != polygons.size() ||
      3 * std::reduce(counts.begin(), counts.end(), std::size_t{0}) != corners.size())
    return {{{Rule::index, {}, "its triangles do not belong to the polygons"}}};

  Verdict verdict;
  std::size_t invalid = 0;
  VertexId first = 0;
  for (std::size_t i = 0; i < polygons.size() && verdict.violations.empty(); ++i) {
    const std::size_t size = 3 * std::size_t{counts[i]};
    oracle::Cover cover = cover_of(polygons[i], first, corners.first(size), all,
                                   input.points.size(), settings.contract);
    verdict.violations = std::move(cover.violations);
    for (Violation& violation : verdict.violations) {
      if (polygons.size() > 1) violation.detail += fmt::format(", in polygon {}", i + 1);
    }
    for (const auto& [key, count] : {std::pair("allowed.dropped_vertices", cover.dropped_vertices),
                                     {"allowed.t_junctions", cover.t_junctions}}) {
      if (count > 0) verdict.metrics[key] += static_cast<double>(count);
    }
    invalid += (flaws_of(polygons[i]) & oracle::crossing) != 0 ? 1 : 0;
    corners = corners.subspan(size);
    first += static_cast<VertexId>(polygons[i].points.size());
  }
  verdict.remark = describe_allowed(verdict.metrics);
  if (invalid > 0)
    verdict.remark += fmt::format(
        "{}{} not valid, and judged by the even-odd rule", verdict.remark.empty() ? "" : "; ",
        polygons.size() > 1 ? fmt::format("{} polygons are", invalid) : "the polygon is");
  return verdict;
}

}  // namespace tinbench::family::polygon
