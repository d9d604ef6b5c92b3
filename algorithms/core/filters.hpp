#pragma once
// Every floating-point filter of the orientation and in-circle tests. A filter evaluates a
// determinant with rounding, and bounds the error; the sign is certain if the value is beyond the
// bound. docs/exactness.md derives each bound, under the number that it has here.
// Requires: coordinates that passed check_points(), and -ffp-contract=off.

#include <cmath>
#include <cstdint>

#include "algorithms/core/lanes.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench {

/// Half an ulp of 1: the relative error of one rounded operation.
inline constexpr double roundoff = 0x1p-53;

/// A determinant in floating point, and a bound on its error.
struct Estimate {
  double value;
  double error;

  /// False also if either is NaN.
  [[nodiscard]] bool has_certain_sign() const { return std::abs(value) > error; }
  [[nodiscard]] int sign() const { return (value > 0 ? 1 : 0) - (value < 0 ? 1 : 0); }
};

/// Bound 1, for a cross product left - right of rounded differences of coordinates.
inline constexpr double cross_bound = 4 * roundoff;

/// cross(a, b), where a and b are rounded differences of coordinates. Products of opposite signs
/// cannot cancel, so their sum bounds the error wherever it matters. An error of 0 means exact.
inline Estimate estimate_cross(Point a, Point b) {
  const double left = a.x * b.y;
  const double right = a.y * b.x;
  return {left - right, cross_bound * std::abs(left + right)};
}

/// The same for two lanes of products: whether left - right has its true sign, or is truly 0.
inline PairMask is_cross_certain(Pair left, Pair right) {
  return abs(left - right) >= cross_bound * abs(left + right);
}

/// Bound 2. The in-circle determinant, as a comparison of the angles under which c and d see the
/// edge from a to b. The two angles are computed in two vector lanes.
inline Estimate estimate_circle(Point a, Point b, Point c, Point d) {
  const Pair x{d.x, c.x};
  const Pair y{d.y, c.y};
  const Pair ax = both(a.x) - x;
  const Pair ay = both(a.y) - y;
  const Pair bx = both(b.x) - x;
  const Pair by = both(b.y) - y;
  const Pair sine = ax * by - ay * bx;
  const Pair cosine = ax * bx + ay * by;
  const Pair terms = sine * swapped(cosine);
  const Pair sizes = abs(sine) + abs(cosine);
  return {terms[0] - terms[1], 12 * roundoff * (sizes[0] * sizes[1])};
}

/// Bound 3 (Shewchuk 1997). The determinant with rows (a, heights.x), (b, heights.y) and
/// (c, heights.z), where a, b and c are rounded differences, and a height is one too or is the
/// squared length of its row's.
inline Estimate estimate_determinant(Point a, Point b, Point c, Point3 heights) {
  const auto size = [](Point u, Point v) { return std::abs(u.x * v.y) + std::abs(u.y * v.x); };
  return {heights.x * cross(b, c) + heights.y * cross(c, a) + heights.z * cross(a, b),
          11 * roundoff *
              (std::abs(heights.x) * size(b, c) + std::abs(heights.y) * size(c, a) +
               std::abs(heights.z) * size(a, b))};
}

/// Bound 4. The in-circle test of many queries against one circle, by the angle under which an apex
/// sees an edge. `Real` is a vector of doubles, with an edge in each lane.
template <class Real>
struct EdgeAngle {
  Real sine;  ///< Like the cosine, times the distances from the apex to the edge's ends.
  Real cosine;
  Real error;  ///< Of the test, for each unit of the sum of the squared distances from the query to
               ///< the ends.

  /// The arguments are the cross and dot products of the offsets from the apex to the ends.
  static EdgeAngle of(const Real& cross, const Real& dot) {
    using Mask = decltype(cross < dot);
    const Mask sizes = reinterpret_cast<Mask>(cross) & INT64_MAX;
    const Mask others = reinterpret_cast<Mask>(dot) & INT64_MAX;
    return {cross, dot,
            24 * roundoff * (reinterpret_cast<Real>(sizes) + reinterpret_cast<Real>(others))};
  }
};

/// Bound 5. The in-circle determinant in single precision, on sites that were rounded to it.
class CoarseBound {
 public:
  static constexpr float roundoff = 0x1p-24F;

  /// For sites that floats hold exactly, as integers below 2^20.
  CoarseBound() = default;
  /// For sites that were rounded, and are at most `reach`, a power of two, from the origin.
  explicit CoarseBound(float reach)
      : relative_(4.25F * roundoff * reach), absolute_(std::pow(32 * roundoff * reach, 4.0F)) {}

  [[nodiscard]] bool has_exact_sites() const { return absolute_ == 0; }

  /// `size` is the sum of the squared distances from the query to the corners; `root` is its root.
  template <class Real>
  [[nodiscard]] Real operator()(Real size, Real root) const {
    return size * (4 * roundoff * size + relative_ * root) + absolute_;
  }

 private:
  float relative_ = 0;
  float absolute_ = 0;
};

}  // namespace tinbench
