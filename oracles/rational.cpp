#include "oracles/rational.hpp"

#include <gmpxx.h>

#include <array>
#include <optional>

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
