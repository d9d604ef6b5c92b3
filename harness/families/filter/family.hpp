#pragma once
// Smoothing each height by a plane fitted to the point and its Delaunay neighbours (Witzgall 2004,
// 4.4.1). Where the true surface is known, the judges also report the errors.

#include "harness/families/common/types.hpp"

namespace tinbench::family::filter {

using Input = HeightSamples;
using Output = Values;

Family describe();

}  // namespace tinbench::family::filter
