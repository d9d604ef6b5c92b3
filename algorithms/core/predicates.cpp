#include "algorithms/core/predicates.hpp"

#include <array>
#include <bit>

#include "algorithms/core/exact_vector.hpp"

namespace tinbench {
namespace {

template <class Number>
int sign_of(Number value) {
  return (value > 0 ? 1 : 0) - (value < 0 ? 1 : 0);
}

/// Differences of coordinates, times one power of two, as integers under 2^51, if that is exact.
/// It nearly always is for neighbours on a lattice, where ties are the rule.
template <std::size_t Count>
class IntegerOffsets {
 public:
  IntegerOffsets(const std::array<Point, Count>& points, Point origin) {
    const Pair from = as_pair(origin);
    Pair largest = both(min_coordinate * roundoff);
    Pair lost = both(0);
    for (std::size_t i = 0; i < Count; ++i) {
      // Knuth's two-sum gives what rounding took from the difference.
      const Pair to = as_pair(points[i]);
      offsets_[i] = to - from;
      const Pair from_part = to - offsets_[i];
      lost += abs((to - (offsets_[i] + from_part)) + (from_part - from));
      largest = max(largest, abs(offsets_[i]));
    }
    const std::uint64_t exponent =
        std::bit_cast<std::uint64_t>(std::max(largest[0], largest[1])) >> 52;
    const Pair scale = both(std::bit_cast<double>((2 * 1023 + 50 - exponent) << 52));
    for (Pair& offset : offsets_) {
      offset *= scale;
      lost += abs(offset + both(0x1.8p52) - both(0x1.8p52) - offset);
    }
    exact_ = bits(lost == 0) == 3;
  }

  [[nodiscard]] bool is_exact() const { return exact_; }
  [[nodiscard]] std::int64_t x(std::size_t i) const {
    return static_cast<std::int64_t>(offsets_[i][0]);
  }
  [[nodiscard]] std::int64_t y(std::size_t i) const {
    return static_cast<std::int64_t>(offsets_[i][1]);
  }

 private:
  std::array<Pair, Count> offsets_;
  bool exact_;
};

int dyadic_side_of_circle(Point a, Point b, Point c, Point d) {
  const ExactVector u(a, d);
  const ExactVector v(b, d);
  const ExactVector w(c, d);
  return (u.lift() * v.cross(w) + v.lift() * w.cross(u) + w.lift() * u.cross(v)).sign();
}

/// If the four points are the corners of an axis-parallel rectangle, which of them d is: bit 0 is
/// set on the right, and bit 1 at the top. Otherwise -1.
int rectangle_corner(const Point& a, const Point& b, const Point& c, const Point& d) {
  const Pair low = min(as_pair(a), min(as_pair(b), as_pair(c)));
  const Pair high = max(as_pair(a), max(as_pair(b), as_pair(c)));
  PairMask on_sides = low < high;
  unsigned seen = 0;
  for (const Point p : {a, b, c, d}) {
    on_sides &= (as_pair(p) == low) | (as_pair(p) == high);
    seen |= 1U << bits(as_pair(p) == high);
  }
  return 16 * bits(on_sides) + seen == 63 ? static_cast<int>(bits(as_pair(d) == high)) : -1;
}

}  // namespace

int exact::orientation(Point a, Point b, Point c) {
  const IntegerOffsets<2> n({a, b}, c);
  // Fallback: offsets that are not small integers.
  if (n.is_exact()) return sign_of(__int128_t{n.x(0)} * n.y(1) - __int128_t{n.y(0)} * n.x(1));
  return ExactVector(a, c).cross(ExactVector(b, c)).sign();
}

int exact::side_of_circle(const Point& a, const Point& b, const Point& c, const Point& d,
                          std::uint64_t* fallbacks) {
  const IntegerOffsets<3> n({a, b, c}, d);
  if (!n.is_exact()) {
    const Estimate estimate = estimate_determinant(
        a - d, b - d, c - d, {squared_length(a - d), squared_length(b - d), squared_length(c - d)});
    // Fallback: the tighter filter fails too.
    if (estimate.has_certain_sign()) return estimate.sign();
  }
  if (fallbacks != nullptr) ++*fallbacks;
  if (!n.is_exact())
    return rectangle_corner(a, b, c, d) >= 0 ? 0 : dyadic_side_of_circle(a, b, c, d);
  // Each lift and cross product has 103 bits, so they are multiplied as two digits of 52.
  constexpr std::int64_t mask = (std::int64_t{1} << 52) - 1;
  std::array<__int128_t, 3> digits{};
  for (const auto& [i, j, k] : {std::array{0, 1, 2}, {1, 2, 0}, {2, 0, 1}}) {
    const auto times = [](std::int64_t u, std::int64_t v) { return __int128_t{u} * v; };
    const auto split = [](__int128_t v) {
      return std::pair(static_cast<std::int64_t>(v >> 52), static_cast<std::int64_t>(v & mask));
    };
    const auto [lift_high, lift_low] = split(times(n.x(i), n.x(i)) + times(n.y(i), n.y(i)));
    const auto [cross_high, cross_low] = split(times(n.x(j), n.y(k)) - times(n.y(j), n.x(k)));
    digits[0] += times(lift_low, cross_low);
    digits[1] += times(lift_low, cross_high) + times(lift_high, cross_low);
    digits[2] += times(lift_high, cross_high);
  }
  digits[1] += digits[0] >> 52;
  digits[2] += digits[1] >> 52;
  return sign_of(digits[2] != 0 ? digits[2] : (digits[1] | digits[0]) & mask);
}

bool exact::in_circle(const Point& a, const Point& b, const Point& c, const Point& d,
                      std::uint64_t* fallbacks) {
  // In a rectangle the rule comes to this: the diagonal avoids the top right corner.
  if (const int corner = rectangle_corner(a, b, c, d); corner >= 0) {
    if (fallbacks != nullptr) ++*fallbacks;
    return corner == 1 || corner == 2;
  }
  const int side = exact::side_of_circle(a, b, c, d, fallbacks);
  if (side != 0) return side > 0;
  // Lifting the last point a little tilts the plane of a, b, c about its other two points.
  if (a < b && c < b) return d < b && tinbench::orientation(a, d, c) > 0;
  if (a < c) return d < c && tinbench::orientation(a, b, d) > 0;
  return d < a && tinbench::orientation(d, b, c) > 0;
}

int compare_lengths(Point a, Point b, Point c, Point d) {
  const double first = squared_length(a - b);
  const double second = squared_length(c - d);
  const Estimate estimate{first - second, 6 * roundoff * (first + second)};
  if (estimate.has_certain_sign()) return estimate.sign();
  if (const IntegerOffsets<3> n({a, b, c}, d); n.is_exact()) {
    const auto square = [](__int128_t value) { return value * value; };
    return sign_of(square(n.x(0) - n.x(1)) - square(n.x(2)) + square(n.y(0) - n.y(1)) -
                   square(n.y(2)));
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
