#pragma once

#include "datasets/dataset.hpp"

namespace tinbench {

/// A family of random inputs for constrained triangulation, aimed at one kind of fault.
struct ConstrainedStyle {
  std::string_view name;
  std::string_view difficulty;
};

std::span<const ConstrainedStyle> constrained_styles();

/// About `size` points with segments that do not cross, in the style with that index. The points
/// and the segments come in a random order, and the same on any machine.
Dataset constrained_input(std::size_t style, std::size_t size, std::uint64_t seed);

/// Renumbers the points, and reorders and reverses the segments, at random.
void shuffle_input(Dataset& data, std::uint64_t seed);

/// Removes each segment that properly crosses an earlier one. It takes quadratic time.
void remove_crossing_segments(Dataset& data);

}  // namespace tinbench
