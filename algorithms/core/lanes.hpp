#pragma once

// Two doubles at a time, in whatever vector instructions the compiler targets.

#include <cstdint>

#include "algorithms/core/point.hpp"
#include "algorithms/core/simd.hpp"

namespace tinbench {

using Pair = SimdVector<double, 2>;
using PairMask = MaskOf<Pair>;

inline Pair both(double value) { return Pair{value, value}; }
inline Pair as_pair(Point p) { return Pair{p.x, p.y}; }
/// as_pair(), in one load from memory.
inline Pair load_pair(const Point& p) { return load_lanes<Pair>(&p); }

inline Pair swapped(Pair v) { return Pair{v[1], v[0]}; }
}  // namespace tinbench
