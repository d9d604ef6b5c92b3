#pragma once

// The first tier of the in-circle test for one tile: single precision, in vector lanes.

#include <array>
#include <cmath>
#include <cstring>

#include "algorithms/core/buffer.hpp"
#include "algorithms/core/filters.hpp"
#include "algorithms/core/simd_memory.hpp"

namespace tinbench {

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
    std::array<Real, 3> sides;  ///< Negative if the query is beyond the edge facing that corner.
    Real determinant;           ///< Positive inside the circle.
    Real error;
  };

  /// The last of `points` is NaN, and stays so.
  explicit CoarseSites(Points points);

  /// If so, a determinant is an integer.
  [[nodiscard]] bool is_lattice() const { return bound_.has_exact_sites(); }

  template <class Real, Simd Words>
  [[nodiscard]] Several<Real> at(Words sites) const {
    const auto [x, y] = gather_pairs<Real>(words_.data(), sites);
    return {x, y};
  }

  /// The test of the origin against triangles.
  template <class Real>
  [[nodiscard]] SeveralTests<Real> test(const std::array<Several<Real>, 3>& to) const {
    const auto cross = [](Several<Real> u, Several<Real> v) { return u.x * v.y - u.y * v.x; };
    const auto lift = [](Several<Real> u) { return u.x * u.x + u.y * u.y; };
    const std::array<Real, 3> sides{cross(to[1], to[2]), cross(to[2], to[0]), cross(to[0], to[1])};
    const Real size = lift(to[0]) + lift(to[1]) + lift(to[2]);
    return {sides, lift(to[0]) * sides[0] + lift(to[1]) * sides[1] + lift(to[2]) * sides[2],
            bound_(size, square_root(size))};
  }

 private:
  Buffer<double> words_;  ///< Each holds the two floats of a site, for a single load.
  CoarseBound bound_;
};

}  // namespace tinbench
