#pragma once

// The first tier of the in-circle test for one tile: single precision, four tests at a time.

#include <array>
#include <cmath>
#include <cstring>

#include "algorithms/core/buffer.hpp"
#include "algorithms/core/filters.hpp"

namespace tinbench {

using Floats = float __attribute__((vector_size(16)));
using FloatMask = std::int32_t __attribute__((vector_size(16)));

inline Floats abs(Floats v) {
  return reinterpret_cast<Floats>(reinterpret_cast<FloatMask>(v) & INT32_MAX);
}
inline Floats min(Floats a, Floats b) { return a < b ? a : b; }
inline Floats max(Floats a, Floats b) { return a > b ? a : b; }

/// A comparison's lanes, as bits 0 to 3.
inline unsigned four_bits(FloatMask mask) {
#ifdef __SSE2__
  return __builtin_ia32_movmskps(reinterpret_cast<Floats>(mask));
#else
  return (mask[0] & 1) | (mask[1] & 2) | (mask[2] & 4) | (mask[3] & 8);
#endif
}

/// Sites rounded to floats, about the middle of their box. Those on a lattice become integers.
class CoarseSites {
 public:
  struct Four {
    Floats x;
    Floats y;
  };

  /// Four in-circle tests. With a NaN among its sites, a lane has NaN for both of its numbers.
  struct Tests {
    std::array<Four, 3> corners;  ///< Relative to the query.
    std::array<Floats, 3> sides;  ///< Negative if the query is beyond the edge facing that corner.
    Floats determinant;           ///< Positive inside the circle.
    Floats error;
  };

  /// The last of `points` is NaN, and stays so.
  explicit CoarseSites(Points points);

  /// If so, a determinant is an integer.
  [[nodiscard]] bool is_lattice() const { return bound_.has_exact_sites(); }

  /// The sites site_in(0) to site_in(3).
  template <class SiteIn>
  [[nodiscard]] Four gather(const SiteIn& site_in) const {
    const auto two = [&](int lane) {
      return reinterpret_cast<Floats>(Pair{words_[site_in(lane)], words_[site_in(lane + 1)]});
    };
    const Floats low = two(0);
    const Floats high = two(2);
    return {__builtin_shufflevector(low, high, 0, 2, 4, 6),
            __builtin_shufflevector(low, high, 1, 3, 5, 7)};
  }

  [[nodiscard]] Tests test(Four a, Four b, Four c, Four query) const {
    const auto offset = [&](Four p) { return Four{p.x - query.x, p.y - query.y}; };
    const auto cross = [](Four u, Four v) { return u.x * v.y - u.y * v.x; };
    const auto lift = [](Four u) { return u.x * u.x + u.y * u.y; };
    const std::array to{offset(a), offset(b), offset(c)};
    const std::array sides{cross(to[1], to[2]), cross(to[2], to[0]), cross(to[0], to[1])};
    const Floats size = lift(to[0]) + lift(to[1]) + lift(to[2]);
    const Floats root{std::sqrt(size[0]), std::sqrt(size[1]), std::sqrt(size[2]),
                      std::sqrt(size[3])};
    return {to, sides, lift(to[0]) * sides[0] + lift(to[1]) * sides[1] + lift(to[2]) * sides[2],
            bound_(size, root)};
  }

 private:
  Buffer<double> words_;  ///< Each holds the two floats of a site, for a single load.
  CoarseBound bound_;
};

}  // namespace tinbench
