#pragma once

#include <rapidcheck/Gen.h>

#include "datasets/dataset.hpp"

namespace tinbench {

/// Point sets that are hard on floating point: small integer grids, near-collinear and
/// near-cocircular points, near and exact repeats, thin hulls; then scaled and shifted far away.
/// Shared by `fuzz` and the property tests.
rc::Gen<std::vector<Point>> hard_points();

/// Random segments between `count` points; they may cross.
rc::Gen<std::vector<Segment>> any_segments(std::size_t count);

}  // namespace tinbench
