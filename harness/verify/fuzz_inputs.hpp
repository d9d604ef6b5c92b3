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

/// The number of styles of input that the fuzzer has, for a family with or without segments.
std::size_t fuzz_style_count(bool with_segments);

/// The `round`-th input of one style. Sizes climb from small, and now and then leap.
Dataset fuzz_input(bool with_segments, std::size_t style, std::size_t round, std::uint64_t seed);

}  // namespace tinbench
