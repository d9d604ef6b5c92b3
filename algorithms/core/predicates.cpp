#include "algorithms/core/predicates.hpp"

#include <array>
#include <bit>

#include "algorithms/core/dyadic.hpp"

namespace tinbench {
namespace {

template <class Number>
int sign_of(Number value) {
  return (value > 0 ? 1 : 0) - (value < 0 ? 1 : 0);
}

struct ExactVector {
  ExactVector(Point to, Point from)
      : x(Dyadic(to.x) - Dyadic(from.x)), y(Dyadic(to.y) - Dyadic(from.y)) {}
  [[nodiscard]] Dyadic cross(const ExactVector& other) const { return x * other.y - y * other.x; }
  [[nodiscard]] Dyadic lift() const { return x * x + y * y; }

  Dyadic x;
  Dyadic y;
};

/// What rounding took from a - b (Knuth's two-sum).
double subtraction_error(double a, double b) {
  const double difference = a - b;
  const double b_part = a - difference;
  return (a - (difference + b_part)) + (b_part - b);
}

/// Writes points - origin, times one power of two, as integers under 2^Bits, if that is exact.
/// It nearly always is for neighbours on a lattice, where ties are the rule.
template <int Bits, std::size_t Count>
bool to_lattice(const std::array<Point, Count>& points, Point origin,
                std::array<std::int64_t, 2 * Count>& integers) {
  std::array<double, 2 * Count> offsets{};
  double largest = min_coordinate * roundoff;
  double lost = 0;
  for (std::size_t i = 0; i < Count; ++i) {
    offsets[2 * i] = points[i].x - origin.x;
    offsets[2 * i + 1] = points[i].y - origin.y;
    largest = std::max({largest, std::abs(offsets[2 * i]), std::abs(offsets[2 * i + 1])});
    lost += std::abs(subtraction_error(points[i].x, origin.x)) +
            std::abs(subtraction_error(points[i].y, origin.y));
  }
  const std::uint64_t biased_exponent = std::bit_cast<std::uint64_t>(largest) >> 52;
  const auto scale = std::bit_cast<double>((2 * 1023 + Bits - 1 - biased_exponent) << 52);
  for (std::size_t i = 0; i < offsets.size(); ++i) {
    integers[i] = static_cast<std::int64_t>(offsets[i] * scale);
    lost += std::abs(static_cast<double>(integers[i]) - offsets[i] * scale);
  }
  return lost == 0;
}

double cross_magnitude(Point a, Point b) { return std::abs(a.x * b.y) + std::abs(a.y * b.x); }

/// The determinant with rows (a, height_a), (b, height_b), (c, height_c).
Estimate estimate_determinant(Point a, Point b, Point c, Point3 heights) {
  return {heights.x * cross(b, c) + heights.y * cross(c, a) + heights.z * cross(a, b),
          11 * roundoff *
              (std::abs(heights.x) * cross_magnitude(b, c) +
               std::abs(heights.y) * cross_magnitude(c, a) +
               std::abs(heights.z) * cross_magnitude(a, b))};
}

int dyadic_side_of_circle(Point a, Point b, Point c, Point d) {
  const ExactVector u(a, d);
  const ExactVector v(b, d);
  const ExactVector w(c, d);
  return (u.lift() * v.cross(w) + v.lift() * w.cross(u) + w.lift() * u.cross(v)).sign();
}

/// Whether a, b, c, d in this cyclic order are the corners of an axis-parallel rectangle.
bool is_rectangle(Point a, Point b, Point c, Point d) {
  return (a.x == b.x && b.y == c.y && c.x == d.x && d.y == a.y) ||
         (a.y == b.y && b.x == c.x && c.y == d.y && d.x == a.x);
}

}  // namespace

int exact::orientation(Point a, Point b, Point c) {
  std::array<std::int64_t, 4> n{};
  if (to_lattice<62, 2>({a, b}, c, n)) {
    return sign_of(__int128_t{n[0]} * n[3] - __int128_t{n[1]} * n[2]);
  }
  return ExactVector(a, c).cross(ExactVector(b, c)).sign();
}

int exact::side_of_circle(Point a, Point b, Point c, Point d, std::uint64_t* fallbacks) {
  const bool rectangle =
      is_rectangle(a, b, c, d) || is_rectangle(b, c, a, d) || is_rectangle(c, a, b, d);
  if (!rectangle) {
    const Estimate estimate = estimate_determinant(
        a - d, b - d, c - d, {squared_length(a - d), squared_length(b - d), squared_length(c - d)});
    if (estimate.has_certain_sign()) return estimate.sign();
  }
  if (fallbacks != nullptr) ++*fallbacks;
  if (rectangle) return 0;

  std::array<std::int64_t, 6> n{};
  if (!to_lattice<30, 3>({a, b, c}, d, n)) return dyadic_side_of_circle(a, b, c, d);
  const auto [ax, ay, bx, by, cx, cy] = n;
  return sign_of(__int128_t{ax * ax + ay * ay} * (bx * cy - by * cx) +
                 __int128_t{bx * bx + by * by} * (cx * ay - cy * ax) +
                 __int128_t{cx * cx + cy * cy} * (ax * by - ay * bx));
}

bool exact::in_circle(Point a, Point b, Point c, Point d, std::uint64_t* fallbacks) {
  const int side = exact::side_of_circle(a, b, c, d, fallbacks);
  if (side != 0) return side > 0;
  // Lifting the last point a little tilts the plane of a, b, c about its other two points.
  if (a < b && c < b) {
    std::swap(a, b);
    std::swap(b, c);
  } else if (a < c) {
    std::swap(a, c);
    std::swap(b, c);
  }
  return d < a && tinbench::orientation(d, b, c) > 0;
}

int compare_lengths(Point a, Point b, Point c, Point d) {
  const double first = squared_length(a - b);
  const double second = squared_length(c - d);
  const Estimate estimate{first - second, 6 * roundoff * (first + second)};
  if (estimate.has_certain_sign()) return estimate.sign();
  std::array<std::int64_t, 6> n{};
  if (to_lattice<61, 3>({a, b, c}, d, n)) {
    const auto square = [](__int128_t value) { return value * value; };
    return sign_of(square(n[0] - n[2]) - square(n[4]) + square(n[1] - n[3]) - square(n[5]));
  }
  return (ExactVector(a, b).lift() - ExactVector(c, d).lift()).sign();
}

int side_of_plane(Point3 a, Point3 b, Point3 c, Point3 d) {
  const auto flat = [](Point3 p) { return Point{p.x, p.y}; };
  const Estimate estimate = estimate_determinant(
      flat(a) - flat(d), flat(b) - flat(d), flat(c) - flat(d), {d.z - a.z, d.z - b.z, d.z - c.z});
  if (estimate.has_certain_sign()) return estimate.sign();

  const ExactVector u(flat(a), flat(d));
  const ExactVector v(flat(b), flat(d));
  const ExactVector w(flat(c), flat(d));
  const auto depth = [&](Point3 p) { return Dyadic(d.z) - Dyadic(p.z); };
  return (depth(a) * v.cross(w) + depth(b) * w.cross(u) + depth(c) * u.cross(v)).sign();
}

}  // namespace tinbench
