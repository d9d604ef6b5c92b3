#include "oracles/partial_hull.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "oracles/editing_peers.hpp"
#include "oracles/followed_segments.hpp"
#include "oracles/peers.hpp"
#include "oracles/rational.hpp"
#include "oracles/triangle_tree.hpp"
#include "oracles/verify.hpp"

namespace tinbench::oracle {
namespace {

/// Makes every corner the lowest index at its position, as in CGAL's meshes.
void use_first_repeats(Mesh& mesh, Points points) {
  std::map<Point, VertexId> first;
  for (VertexId v = 0; v < points.size(); ++v) first.emplace(points[v], v);
  if (first.size() == points.size()) return;
  for (VertexId& v : mesh.origin) v = first.at(points[v]);
}

/// The triangles that can be reached from those in `pending` without crossing a `boundary` edge.
std::vector<bool> flood(const Mesh& whole, std::vector<TriangleId> pending,
                        const std::set<Segment>& boundary) {
  std::vector<bool> reached(whole.triangle_count());
  while (!pending.empty()) {
    const TriangleId t = pending.back();
    pending.pop_back();
    if (reached[t]) continue;
    reached[t] = true;
    for (HalfedgeId h = 3 * t; h < 3 * t + 3; ++h) {
      if (whole.twin[h] != none && !boundary.contains({whole.target(h), whole.origin[h]}))
        pending.push_back(whole.twin[h] / 3);
    }
  }
  return reached;
}

/// For each triangle, whether it can be reached from a hole's point without crossing a segment.
std::vector<bool> in_holes(const Mesh& whole, Points points, std::span<const Segment> segments,
                           Points holes) {
  if (holes.empty()) return std::vector<bool>(whole.triangle_count());
  Violations ignored;
  std::set<Segment> walls;
  for (const auto [a, b] : follow_segments(whole, points, segments, ignored))
    walls.insert({{a, b}, {b, a}});
  const TriangleTree tree(whole, points);
  std::vector<TriangleId> seeds;
  for (const Point p : holes) {
    tree.visit_along(p, p, 0, [&](TriangleId t) {
      const auto [a, b, c] = tree.corners(t);
      if (std::min({turn(a, b, p), turn(b, c, p), turn(c, a, p)}) >= 0) seeds.push_back(t);
    });
  }
  return flood(whole, seeds, walls);
}

class ConvexHull {
 public:
  ConvexHull(const Mesh& whole, Points points) : points_(points), on_hull_(points.size()) {
    for (HalfedgeId h = 0; h < whole.halfedge_count(); ++h) {
      if (whole.twin[h] != none) continue;
      edges_.push_back({whole.origin[h], whole.target(h)});
      on_hull_[whole.origin[h]] = true;
    }
  }

  /// Whether the circumcircle of a triangle inside the hull reaches its boundary.
  bool meets_circle(VertexId a, VertexId b, VertexId c) {
    if (on_hull_[a] || on_hull_[b] || on_hull_[c]) return true;
    // Successive triangles are close, so the edge that answered last is tried first.
    for (std::size_t tried = 0; tried < edges_.size();
         ++tried, last_ = (last_ + 1) % edges_.size()) {
      if (circle_meets_line(points_[a], points_[b], points_[c], points_[edges_[last_].a],
                            points_[edges_[last_].b]))
        return true;
    }
    return false;
  }

 private:
  Points points_;
  std::vector<bool> on_hull_;
  std::vector<Segment> edges_;
  std::size_t last_ = 0;
};

}  // namespace

std::size_t complete_hull(Mesh& mesh, Points points, std::span<const Segment> segments,
                          const Gaps& gaps, Violations& violations) {
  use_first_repeats(mesh, points);
  const Buffer<HalfedgeId> twin = match_edges(mesh, points.size(), violations);
  std::set<Segment> boundary;
  for (HalfedgeId h = 0; h < twin.size(); ++h) {
    if (twin[h] == none) boundary.insert({mesh.origin[h], mesh.target(h)});
  }
  std::vector<Segment> constraints(segments.begin(), segments.end());
  constraints.insert(constraints.end(), boundary.begin(), boundary.end());
  Clock untimed;
  auto [whole, crossings] =
      cgal_constrained(points, constraints, CgalGoal::constrained, 0, untimed);
  if (!crossings.empty()) {
    add_violation(violations, segments.empty() ? Rule::overlap : Rule::constraint, {},
                  fmt::format("the mesh's boundary crosses {} near ({}, {})",
                              segments.empty() ? "itself" : "a segment, or itself,", crossings[0].x,
                              crossings[0].y));
    return 0;
  }
  whole.twin = match_edges(whole, points.size(), violations);

  std::vector<TriangleId> beside_mesh;
  std::vector<TriangleId> beside_outside;
  for (HalfedgeId h = 0; h < whole.halfedge_count(); ++h) {
    if (boundary.contains({whole.target(h), whole.origin[h]})) beside_mesh.push_back(h / 3);
    if (whole.twin[h] == none && !boundary.contains({whole.origin[h], whole.target(h)}))
      beside_outside.push_back(h / 3);
  }
  const std::vector<bool> missing =
      flood(whole, boundary.empty() ? beside_outside : beside_mesh, boundary);
  const std::vector<bool> open = flood(whole, beside_outside, boundary);
  ConvexHull hull(whole, points);
  const std::vector<bool> is_in_hole = in_holes(whole, points, segments, gaps.holes);
  const Box box = bounding_box(points);
  const double least_radius = boundary.empty() ? std::max(box.width(), box.height()) : 0;
  std::size_t along_hull = 0;
  mesh.twin.clear();
  for (TriangleId t = 0; t < whole.triangle_count() && violations.size() < max_violations_per_rule;
       ++t) {
    if (!missing[t]) continue;
    const VertexId a = whole.origin[3 * t];
    const VertexId b = whole.origin[3 * t + 1];
    const VertexId c = whole.origin[3 * t + 2];
    mesh.origin.insert(mesh.origin.end(), {a, b, c});
    if (is_in_hole[t]) continue;
    if (gaps.along_hull && open[t] && hull.meets_circle(a, b, c) &&
        squared_length(circumcentre_from(points[a], points[b], points[c])) >=
            least_radius * least_radius) {
      ++along_hull;
      continue;
    }
    add_violation(violations, Rule::hull, {a, b, c},
                  fmt::format("triangle ({}, {}, {}) is missing, and {}", a, b, c,
                              !gaps.along_hull ? "is in no hole"
                                               : (boundary.empty() ? "so are all others"
                                                                   : "is not along the hull")));
  }
  return along_hull;
}

double share_of_hull(const Mesh& mesh, Points points) {
  const auto area_of = [&](const Mesh& m) {
    long double sum = 0;
    for (HalfedgeId h = 0; h < m.halfedge_count(); h += 3) {
      const auto [a, b, c] =
          std::array{points[m.origin[h]], points[m.origin[h + 1]], points[m.origin[h + 2]]};
      sum += std::abs((0.0L + b.x - a.x) * (0.0L + c.y - a.y) -
                      (0.0L + b.y - a.y) * (0.0L + c.x - a.x));
    }
    return sum;
  };
  Clock untimed;
  const long double whole = area_of(cgal_delaunay(points, untimed));
  return whole > 0 ? std::min(1.0, static_cast<double>(area_of(mesh) / whole)) : 1;
}

}  // namespace tinbench::oracle
