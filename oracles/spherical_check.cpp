#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Polyhedron_3.h>
#include <CGAL/convex_hull_3.h>
#include <fmt/core.h>

#include <map>

#include "oracles/exact.hpp"
#include "oracles/other_triangulations.hpp"
#include "oracles/verify.hpp"

namespace tinbench::oracle {
namespace {

using CgalPoint = CGAL::Epick::Point_3;
constexpr Point3 origin{0, 0, 0};

Point3 direction_of(Point p, double z) {
  const double range = std::sqrt(p.x * p.x + p.y * p.y + z * z);
  const auto unit = [&](double value) {
    return std::abs(value / range) >= min_coordinate ? value / range : 0;
  };
  return {unit(p.x), unit(p.y), unit(z)};
}

/// CGAL's hull of the directions and the origin.
class Hull {
 public:
  explicit Hull(const std::vector<Point3>& directions) {
    std::vector<CgalPoint> input{{0, 0, 0}};
    for (const Point3 p : directions) input.emplace_back(p.x, p.y, p.z);
    CGAL::Polyhedron_3<CGAL::Epick> hull;
    if (spans_space(input)) CGAL::convex_hull_3(input.begin(), input.end(), hull);
    const auto head = [](auto edge) {
      const CgalPoint& p = edge->vertex()->point();
      return Point3{p.x(), p.y(), p.z()};
    };
    for (auto edge = hull.halfedges_begin(); edge != hull.halfedges_end(); ++edge) {
      const CgalPoint& corner = edge->vertex()->point();
      if (!neighbours_.contains(corner)) vertices_.push_back(head(edge));
      neighbours_[corner].push_back(head(edge->next()));
      if (plane_side(head(edge), head(edge->next()), head(edge->prev()), origin) != 0)
        required.insert(corner);
    }
  }

  /// Whether nothing is above the plane. At a vertex of a convex body, its neighbours settle that.
  [[nodiscard]] bool supports(Point3 a, Point3 b, Point3 c) const {
    const auto found = neighbours_.find({a.x, a.y, a.z});
    return std::ranges::none_of(
        found != neighbours_.end() ? found->second : vertices_,
        [&](Point3 p) { return p != b && p != c && plane_side(a, b, c, p) > 0; });
  }

  std::set<CgalPoint> required;  ///< The corners of the faces that avoid the origin.

 private:
  static bool spans_space(const std::vector<CgalPoint>& p) {
    const auto second = std::ranges::find_if(p, [&](const CgalPoint& q) { return q != p[0]; });
    const auto third = std::find_if(
        second, p.end(), [&](const CgalPoint& q) { return !CGAL::collinear(p[0], *second, q); });
    return std::any_of(third, p.end(), [&](const CgalPoint& q) {
      return !CGAL::coplanar(p[0], *second, *third, q);
    });
  }

  std::vector<Point3> vertices_;
  std::map<CgalPoint, std::vector<Point3>> neighbours_;
};

}  // namespace

Violations verify_spherical(const Mesh& mesh, Points points, std::span<const double> heights) {
  Violations violations;
  if (mesh.origin.size() % 3 != 0 ||
      std::ranges::any_of(mesh.origin, [&](VertexId v) { return v >= points.size(); })) {
    return {{Rule::index, {}, "a triangle names a missing point"}};
  }
  std::vector<Point3> directions;
  for (std::size_t i = 0; i < points.size(); ++i)
    directions.push_back(direction_of(points[i], heights[i]));
  Hull hull(directions);

  const Buffer<HalfedgeId> twin = match_edges(mesh, points.size(), violations);
  if (!mesh.twin.empty() && mesh.twin != twin)
    add_violation(violations, Rule::pairing, {}, "the stored twins are wrong");
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    const std::vector<VertexId> ids{mesh.origin[h], mesh.target(h), mesh.apex(h)};
    const Point3 a = directions[ids[0]];
    const Point3 b = directions[ids[1]];
    const Point3 c = directions[ids[2]];
    hull.required.erase({a.x, a.y, a.z});
    if (h % 3 == 0 && plane_side(a, b, c, origin) >= 0) {
      add_violation(violations, Rule::orientation, ids,
                    fmt::format("triangle {} does not face away from the origin", h / 3));
    } else if (h % 3 == 0 && !hull.supports(a, b, c)) {
      add_violation(violations, Rule::criterion, ids,
                    fmt::format("triangle {} is not on the hull of the directions", h / 3));
    }
    if (twin[h] == none && !hull.supports(b, a, origin)) {
      add_violation(violations, Rule::hull, {ids[0], ids[1]},
                    fmt::format("a triangle is missing beyond edge ({}, {})", ids[0], ids[1]));
    }
  }
  if (!hull.required.empty()) {
    add_violation(
        violations, Rule::unused_point, {},
        fmt::format("{} directions on the hull are in no triangle", hull.required.size()));
  }
  return violations;
}

}  // namespace tinbench::oracle
