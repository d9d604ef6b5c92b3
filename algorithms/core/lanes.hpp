#pragma once

// Two doubles at a time, in whatever vector instructions the compiler targets.

#include <cstdint>

#include "algorithms/core/point.hpp"

namespace tinbench {

using Pair = double __attribute__((vector_size(16)));
using PairMask = std::int64_t __attribute__((vector_size(16)));

inline Pair both(double value) { return Pair{value, value}; }
inline Pair as_pair(Point p) { return Pair{p.x, p.y}; }
/// as_pair(), in one load from memory.
inline Pair load_pair(const Point& p) {
  Pair pair;
  __builtin_memcpy(&pair, &p, sizeof pair);
  return pair;
}
inline Pair swapped(Pair v) { return Pair{v[1], v[0]}; }
inline Pair abs(Pair v) {
  return reinterpret_cast<Pair>(reinterpret_cast<PairMask>(v) & INT64_MAX);
}
inline Pair min(Pair a, Pair b) { return a < b ? a : b; }
inline Pair max(Pair a, Pair b) { return a > b ? a : b; }

/// A comparison's first lane as bit 0, and its second as bit 1.
inline unsigned bits(PairMask mask) {
#ifdef __SSE2__
  return __builtin_ia32_movmskpd(reinterpret_cast<Pair>(mask));
#else
  return (mask[0] & 1) | (mask[1] & 2);
#endif
}

}  // namespace tinbench
