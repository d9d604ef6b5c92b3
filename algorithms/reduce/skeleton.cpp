#include "algorithms/core/errors.hpp"
#include "algorithms/core/predicates.hpp"
#include "algorithms/reduce/simplify.hpp"

namespace tinbench::simplify {
namespace {

/// Adds to `outer` those of `ids`, all to the right of ab, that may be corners of the hull. As in
/// quickhull, the farthest one makes a triangle that covers most; the depth bounds the work.
void add_outer(Points points, Point a, Point b, std::span<VertexId> ids, int depth,
               std::vector<VertexId>& outer) {
  if (depth == 0 || ids.size() < 64) {
    outer.insert(outer.end(), ids.begin(), ids.end());
    return;
  }
  outer.push_back(
      std::ranges::min(ids, {}, [&](VertexId v) { return cross(b - a, points[v] - a); }));
  const Point apex = points[outer.back()];
  for (const auto& [from, to] : {std::pair(a, apex), std::pair(apex, b)}) {
    const auto rest = std::ranges::partition(ids, [&, from = from, to = to](VertexId v) {
      return orientation(from, to, points[v]) < 0;
    });
    add_outer(points, from, to, ids.first(ids.size() - rest.size()), depth - 1, outer);
    ids = rest;
  }
}

/// A superset of the hull's corners, found from the extremes in four diagonal directions.
std::vector<VertexId> outer_points(Points points) {
  std::array<Point, 4> extremes{points[0], points[0], points[0], points[0]};
  std::array<double, 4> least{Box::infinity, Box::infinity, Box::infinity, Box::infinity};
  for (const Point p : points) {
    if (!is_valid_point(p)) check_points(points);
    const std::array along{p.x + p.y, p.y - p.x, -(p.x + p.y), p.x - p.y};
    if (std::min(std::min(along[0] - least[0], along[1] - least[1]),
                 std::min(along[2] - least[2], along[3] - least[3])) >= 0)
      continue;
    for (std::size_t k = 0; k < 4; ++k) {
      if (along[k] < least[k]) {
        least[k] = along[k];
        extremes[k] = p;
      }
    }
  }
  // Strictly within this box, a point has an extreme in each of its quadrants.
  const Box core{{std::max(extremes[0].x, extremes[3].x), std::max(extremes[0].y, extremes[1].y)},
                 {std::min(extremes[1].x, extremes[2].x), std::min(extremes[2].y, extremes[3].y)}};
  std::vector<VertexId> outer;
  std::array<std::vector<VertexId>, 4> beyond;
  for (VertexId v = 0; v < points.size(); ++v) {
    const Point p = points[v];
    if (p.x > core.low.x && p.x < core.high.x && p.y > core.low.y && p.y < core.high.y) continue;
    std::size_t k = 0;
    int side = 1;
    while (k < 4 && (side = orientation(extremes[k], extremes[(k + 1) % 4], p)) > 0) ++k;
    if (side <= 0) (side < 0 ? beyond[k] : outer).push_back(v);
  }
  for (std::size_t k = 0; k < 4; ++k)
    add_outer(points, extremes[k], extremes[(k + 1) % 4], beyond[k], 6, outer);
  return outer;
}

/// Andrew's monotone chain, without collinear points. The two ends come twice.
std::vector<VertexId> hull_corners(Points points) {
  std::vector<VertexId> sorted = outer_points(points);
  std::ranges::sort(sorted, [&](VertexId a, VertexId b) { return points[a] < points[b]; });
  std::vector<VertexId> hull;
  for (int half = 0; half < 2; ++half, std::ranges::reverse(sorted)) {
    const std::size_t start = hull.size();
    for (const VertexId v : sorted) {
      while (hull.size() >= start + 2 &&
             orientation(points[hull.end()[-2]], points[hull.back()], points[v]) <= 0)
        hull.pop_back();
      hull.push_back(v);
    }
  }
  return hull;
}

/// Marks the boundary's corners, and adds its straight runs between kept vertices.
void add_border(const Mesh& mesh, Points points, std::vector<bool>& kept,
                std::vector<Segment>& edges) {
  std::vector<VertexId> onward(points.size(), none);
  std::vector<Segment> boundary;
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    if (mesh.twin[h] != none) continue;
    boundary.push_back({mesh.origin[h], mesh.target(h)});
    if (std::exchange(onward[mesh.origin[h]], mesh.target(h)) != none) kept[mesh.origin[h]] = true;
  }
  for (const auto [a, b] : boundary) {
    if (onward[b] == none || orientation(points[a], points[b], points[onward[b]]) != 0)
      kept[b] = true;
  }
  for (auto [a, b] : boundary) {
    if (!kept[a]) continue;
    while (!kept[b]) b = onward[b];
    edges.push_back({a, b});
  }
}

}  // namespace

Skeleton skeleton_of(const Source& source) {
  // The search for the hull checks the points on its way.
  source.mesh != nullptr ? check_points(source.points) : check_point_count(source.points.size());
  if (source.heights.size() != source.points.size())
    throw InputError("there must be one height per point");
  Skeleton skeleton{{}, {source.breaklines.begin(), source.breaklines.end()}};
  std::vector<bool> kept(source.points.size());
  for (const VertexId v : source.required) kept.at(v) = true;
  for (const auto [a, b] : source.breaklines) kept.at(a) = kept.at(b) = true;
  if (source.mesh != nullptr) {
    add_border(*source.mesh, source.points, kept, skeleton.edges);
  } else if (!kept.empty()) {
    for (const VertexId v : hull_corners(source.points)) kept[v] = true;
  }
  for (VertexId v = 0; v < kept.size(); ++v) {
    if (kept[v]) skeleton.vertices.push_back(v);
  }
  return skeleton;
}

}  // namespace tinbench::simplify
