#include "oracles/rational.hpp"

#include <gmpxx.h>

#include <optional>
#include <set>

namespace tinbench::oracle {
namespace {

struct Vector {
  mpq_class x;
  mpq_class y;
};

Vector difference(Point p, Point origin) {
  return {mpq_class(p.x) - origin.x, mpq_class(p.y) - origin.y};
}

mpq_class exact_cross(const Vector& u, const Vector& v) { return u.x * v.y - u.y * v.x; }
mpq_class exact_norm(const Vector& u) { return u.x * u.x + u.y * u.y; }

/// The circumcentre relative to a; nothing if the points are collinear.
std::optional<Vector> centre_from(Point a, Point b, Point c) {
  const Vector u = difference(b, a);
  const Vector v = difference(c, a);
  const mpq_class divisor = 2 * exact_cross(u, v);
  if (divisor == 0) return std::nullopt;
  return Vector{(exact_norm(u) * v.y - exact_norm(v) * u.y) / divisor,
                (exact_norm(v) * u.x - exact_norm(u) * v.x) / divisor};
}

double distance_from_circle(Point a, Point b, Point c, Point d) {
  const std::optional<Vector> centre = centre_from(a, b, c);
  if (!centre) return Box::infinity;
  const Vector offset = difference(d, a);
  const mpq_class squared_radius = exact_norm(*centre);
  const mpq_class squared_distance = exact_norm({offset.x - centre->x, offset.y - centre->y});
  // The difference of squares is exact, so nothing cancels. GMP's floats cannot overflow.
  const mpf_class gap = mpf_class(squared_distance - squared_radius) /
                        (sqrt(mpf_class(squared_distance)) + sqrt(mpf_class(squared_radius)));
  return std::abs(gap.get_d());
}

}  // namespace

Point circumcentre_from(Point a, Point b, Point c) {
  const Vector centre = centre_from(a, b, c).value();
  return {centre.x.get_d(), centre.y.get_d()};
}

std::array<double, 3> barycentric_weights(const std::array<Point, 3>& corners, Point p) {
  const mpq_class whole =
      exact_cross(difference(corners[1], corners[0]), difference(corners[2], corners[0]));
  std::array<double, 3> weights{};
  for (std::size_t k = 0; k < 3; ++k) {
    const mpq_class part =
        exact_cross(difference(corners[(k + 1) % 3], p), difference(corners[(k + 2) % 3], p));
    weights[k] = mpq_class(part / whole).get_d();
  }
  return weights;
}

std::map<Point, double> sibson_weights(std::span<const std::array<Point, 3>> cavity, Point p) {
  std::set<std::pair<Point, Point>> edges;
  for (const auto [a, b, c] : cavity) edges.insert({{a, b}, {b, c}, {c, a}});
  // The area that p would take from each Voronoi cell, by the shoelace formula.
  std::map<Point, mpq_class> areas;
  const auto add = [&](Point from, Point to, const Vector& centre, int sign) {
    areas[from] += sign * exact_cross(centre, difference(to, p));
    areas[to] -= sign * exact_cross(centre, difference(from, p));
  };
  for (const std::array<Point, 3>& t : cavity) {
    const Vector own = centre_from(t[0], t[1], t[2]).value();
    const Vector corner = difference(t[0], p);
    for (std::size_t k = 0; k < 3; ++k) {
      const Point from = t[k];
      const Point to = t[(k + 1) % 3];
      add(from, to, {own.x + corner.x, own.y + corner.y}, -1);
      if (edges.contains({to, from})) continue;
      const std::optional<Vector> centre = centre_from(p, from, to);
      if (!centre) return {};
      add(from, to, *centre, 1);
    }
  }
  // No area is negative, so floats can add them. GMP's cannot overflow.
  mpf_class total;
  for (const auto& [vertex, area] : areas) total += mpf_class(area);
  std::map<Point, double> weights;
  for (const auto& [vertex, area] : areas)
    weights[vertex] = mpf_class(mpf_class(area) / total).get_d();
  return weights;
}

double distance_from_cocircular(Point a, Point b, Point c, Point d) {
  return std::min({distance_from_circle(a, b, c, d), distance_from_circle(b, c, d, a),
                   distance_from_circle(c, d, a, b), distance_from_circle(d, a, b, c)});
}

bool circle_meets_line(Point a, Point b, Point c, Point from, Point to) {
  const Vector centre = centre_from(a, b, c).value();
  const Vector start = difference(from, a);
  const Vector along = difference(to, from);
  const mpq_class area = exact_cross(along, {centre.x - start.x, centre.y - start.y});
  return area * area <= exact_norm(centre) * exact_norm(along);
}

}  // namespace tinbench::oracle
