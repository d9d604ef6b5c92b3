#pragma once

// The first tier of the in-circle test for one tile: single precision, in vector lanes.

#include <array>
#include <cmath>
#include <cstring>

#include "algorithms/core/buffer.hpp"
#include "algorithms/core/filters.hpp"

namespace tinbench {

using Floats = SimdVector<float, 4>;

/// Sites rounded to floats, about the middle of their box. Those on a lattice become integers.
class CoarseSites {
 public:
  template <class Real>
  struct Several {
    Real x;
    Real y;

    friend Several operator-(Several a, Several b) { return {a.x - b.x, a.y - b.y}; }
  };

  /// An in-circle test in each lane. With a NaN among its sites, both of its numbers are NaN.
  template <class Real>
  struct SeveralTests {
    std::array<Several<Real>, 3> corners;  ///< Relative to the query.
    std::array<Real, 3> sides;  ///< Negative if the query is beyond the edge facing that corner.
    Real determinant;           ///< Positive inside the circle.
    Real error;
  };

  using Four = Several<Floats>;
  using Tests = SeveralTests<Floats>;

  /// The last of `points` is NaN, and stays so.
  explicit CoarseSites(Points points);

  /// If so, a determinant is an integer.
  [[nodiscard]] bool is_lattice() const { return bound_.has_exact_sites(); }

  /// The sites site_in(0), site_in(1) and so on.
  template <class Real = Floats, class SiteIn>
  [[nodiscard]] Several<Real> gather(const SiteIn& site_in) const {
    const auto two = [&](int lane) {
      return Pair{words_[site_in(lane)], words_[site_in(lane + 1)]};
    };
    if constexpr (lanes_in<Real> == 4) {
      const auto low = reinterpret_cast<Real>(two(0));
      const auto high = reinterpret_cast<Real>(two(2));
      return {__builtin_shufflevector(low, high, 0, 2, 4, 6),
              __builtin_shufflevector(low, high, 1, 3, 5, 7)};
    } else {
      // In this order no shuffle crosses the middle of a vector.
      const auto low = reinterpret_cast<Real>(__builtin_shufflevector(two(0), two(4), 0, 1, 2, 3));
      const auto high = reinterpret_cast<Real>(__builtin_shufflevector(two(2), two(6), 0, 1, 2, 3));
      return {__builtin_shufflevector(low, high, 0, 2, 8, 10, 4, 6, 12, 14),
              __builtin_shufflevector(low, high, 1, 3, 9, 11, 5, 7, 13, 15)};
    }
  }

  /// The test of the origin against triangles.
  template <class Real>
  [[nodiscard]] SeveralTests<Real> test(const std::array<Several<Real>, 3>& to) const {
    const auto cross = [](Several<Real> u, Several<Real> v) { return u.x * v.y - u.y * v.x; };
    const auto lift = [](Several<Real> u) { return u.x * u.x + u.y * u.y; };
    const std::array<Real, 3> sides{cross(to[1], to[2]), cross(to[2], to[0]), cross(to[0], to[1])};
    const Real size = lift(to[0]) + lift(to[1]) + lift(to[2]);
    return {to, sides, lift(to[0]) * sides[0] + lift(to[1]) * sides[1] + lift(to[2]) * sides[2],
            bound_(size, square_root(size))};
  }

  [[nodiscard]] Tests test(Four a, Four b, Four c, Four query) const {
    return test<Floats>({a - query, b - query, c - query});
  }

 private:
  Buffer<double> words_;  ///< Each holds the two floats of a site, for a single load.
  CoarseBound bound_;
};

}  // namespace tinbench
