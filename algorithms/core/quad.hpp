#pragma once

// Four doubles at a time, for kernels that run under with_best_instructions().

#include <cmath>

#include "algorithms/core/lanes.hpp"

#pragma GCC diagnostic ignored "-Wpsabi"  // Quads never leave the file that includes this.

namespace tinbench {

using Quad = double __attribute__((vector_size(32)));
using QuadMask = std::int64_t __attribute__((vector_size(32)));

inline Quad four(double value) { return Quad{value, value, value, value}; }
inline Quad joined(Pair low, Pair high) { return __builtin_shufflevector(low, high, 0, 1, 2, 3); }
inline Pair low_half(Quad v) { return __builtin_shufflevector(v, v, 0, 1); }
inline Pair high_half(Quad v) { return __builtin_shufflevector(v, v, 2, 3); }

inline QuadMask as_mask(Quad v) { return reinterpret_cast<QuadMask>(v); }
inline Quad as_quad(QuadMask mask) { return reinterpret_cast<Quad>(mask); }
inline Quad abs(Quad v) { return as_quad(as_mask(v) & INT64_MAX); }
inline Quad min(Quad a, Quad b) { return a < b ? a : b; }
inline Quad max(Quad a, Quad b) { return a > b ? a : b; }
inline Quad square_root(Quad v) {
  Quad roots{};
  for (int lane = 0; lane < 4; ++lane) roots[lane] = std::sqrt(v[lane]);
  return roots;
}
/// v where the mask is set, and 0 elsewhere.
inline Quad where(QuadMask mask, Quad v) { return as_quad(mask & as_mask(v)); }
inline bool any(QuadMask mask) {
  return bits(__builtin_shufflevector(mask, mask, 0, 1) |
              __builtin_shufflevector(mask, mask, 2, 3)) != 0;
}

/// Four points, or four offsets.
struct QuadPoint {
  Quad x;
  Quad y;

  static QuadPoint of(const Point& a, const Point& b, const Point& c, const Point& d) {
    const Quad even = joined(load_pair(a), load_pair(c));
    const Quad odd = joined(load_pair(b), load_pair(d));
    return {__builtin_shufflevector(even, odd, 0, 4, 2, 6),
            __builtin_shufflevector(even, odd, 1, 5, 3, 7)};
  }
  [[nodiscard]] Point at(int lane) const { return {x[lane], y[lane]}; }
  friend QuadPoint operator-(const QuadPoint& a, const QuadPoint& b) {
    return {a.x - b.x, a.y - b.y};
  }
};

inline Quad cross(const QuadPoint& a, const QuadPoint& b) { return a.x * b.y - a.y * b.x; }
inline Quad dot(const QuadPoint& a, const QuadPoint& b) { return a.x * b.x + a.y * b.y; }

}  // namespace tinbench
