#pragma once

// Four doubles at a time, for kernels that run under with_best_instructions().

#include <cmath>

#include "algorithms/core/lanes.hpp"

namespace tinbench {

using Quad = SimdVector<double, 4>;
using QuadMask = MaskOf<Quad>;

inline Quad four(double value) { return Quad{value, value, value, value}; }
inline Quad joined(Pair low, Pair high) { return __builtin_shufflevector(low, high, 0, 1, 2, 3); }
inline Pair low_half(Quad v) { return __builtin_shufflevector(v, v, 0, 1); }
inline Pair high_half(Quad v) { return __builtin_shufflevector(v, v, 2, 3); }

inline QuadMask as_mask(Quad v) { return reinterpret_cast<QuadMask>(v); }
inline Quad as_quad(QuadMask mask) { return reinterpret_cast<Quad>(mask); }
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
