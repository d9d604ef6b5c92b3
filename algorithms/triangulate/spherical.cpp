#include "algorithms/triangulate/spherical.hpp"

#include <numeric>
#include <optional>
#include <tuple>

#include "algorithms/core/errors.hpp"
#include "algorithms/triangulate/quickhull.hpp"

namespace tinbench::spherical {
namespace {

struct Sphere {
  std::vector<Point3> points{{0, 0, 0}};  ///< The origin, then the distinct directions.
  std::vector<VertexId> ids{none};

  [[nodiscard]] int side(Corners face, VertexId v) const {
    if (v == face.a || v == face.b || v == face.c) return 0;
    return side_of_plane(points[face.a], points[face.b], points[face.c], points[v]);
  }
  [[nodiscard]] bool is_above(Corners face, VertexId v) const { return side(face, v) > 0; }

  [[nodiscard]] double height(Corners face, VertexId v) const {
    const auto flat = [&](VertexId i) {
      return Point{points[i].x - points[v].x, points[i].y - points[v].y};
    };
    const auto depth = [&](VertexId i) { return points[v].z - points[i].z; };
    const auto [a, b, c] = face;
    return depth(a) * cross(flat(b), flat(c)) + depth(b) * cross(flat(c), flat(a)) +
           depth(c) * cross(flat(a), flat(b));
  }
};

Sphere project(Points points, std::span<const double> heights) {
  std::vector<std::tuple<double, double, double, VertexId>> directions;
  for (VertexId i = 0; i < points.size(); ++i) {
    if (!is_valid_coordinate(heights[i])) {
      throw InputError("point " + std::to_string(i) + ": z " + coordinate_fault(heights[i]));
    }
    const double range = std::sqrt(squared_length(points[i]) + heights[i] * heights[i]);
    const auto unit = [&](double value) {
      return is_valid_coordinate(value / range) ? value / range : 0;
    };
    if (range > 0)
      directions.emplace_back(unit(points[i].x), unit(points[i].y), unit(heights[i]), i);
  }
  std::ranges::sort(directions);
  Sphere sphere;
  for (const auto& [x, y, z, id] : directions) {
    if (sphere.points.back() == Point3{x, y, z}) continue;
    sphere.points.push_back({x, y, z});
    sphere.ids.push_back(id);
  }
  return sphere;
}

bool are_collinear(Point3 a, Point3 b, Point3 c) {
  return orientation({a.x, a.y}, {b.x, b.y}, {c.x, c.y}) == 0 &&
         orientation({a.y, a.z}, {b.y, b.z}, {c.y, c.z}) == 0 &&
         orientation({a.z, a.x}, {b.z, b.x}, {c.z, c.x}) == 0;
}

/// A tetrahedron with a corner at the origin, unless everything lies in one plane.
std::optional<Mesh> first_simplex(const Sphere& sphere) {
  const std::vector<Point3>& points = sphere.points;
  VertexId a = 1;
  VertexId b = 2;
  while (b < points.size() && are_collinear(points[0], points[a], points[b])) ++b;
  VertexId c = b + 1;
  while (c < points.size() && sphere.side({a, b, c}, 0) == 0) ++c;
  if (c >= points.size()) return std::nullopt;
  if (sphere.is_above({a, b, c}, 0)) std::swap(a, b);

  Mesh simplex;
  add_triangle(simplex, a, b, c);
  add_ghosts(simplex);
  std::ranges::replace(simplex.origin, ghost, 0);
  return simplex;
}

}  // namespace

Mesh triangulate(Points points, std::span<const double> heights) {
  check_points(points);
  if (heights.size() != points.size()) throw InputError("there must be one height per point");
  const Sphere sphere = project(points, heights);
  std::optional<Mesh> simplex = first_simplex(sphere);
  if (!simplex) return {};
  Mesh mesh = Quickhull(sphere, static_cast<VertexId>(sphere.points.size())).run(*simplex);

  std::vector<TriangleId> through_origin;
  for (TriangleId t = 0; t < mesh.triangle_count(); ++t) {
    if (sphere.side(corners(mesh, 3 * t), 0) == 0) through_origin.push_back(t);
  }
  remove_triangles(mesh, through_origin);
  finish(mesh, sphere.ids);
  return mesh;
}

}  // namespace tinbench::spherical
