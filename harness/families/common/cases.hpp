#pragma once
// The scorecards and fuzz inputs that most families share. `blank` gives the type of problem.

#include "datasets/synthetic/dice.hpp"
#include "harness/family.hpp"

namespace tinbench {

enum class Heights { as_made, random };

/// Point sets, with their repeats. If the problem takes segments, an uneven one has some.
Cases point_cases(const Problem& blank, Heights heights = Heights::as_made);

/// The same, for modules that get repeats merged.
Cases distinct_point_cases(const Problem& blank, Heights heights = Heights::as_made);

/// Points with segments that do not cross.
Cases segment_cases(const Problem& blank);

/// Scales, shifts, mirrors and now and then rotates the points. Half of the time they stay.
void transform_at_random(std::vector<Point>& points, std::uint64_t key);

inline constexpr int hard_shapes = 9;
inline constexpr int hard_number_range = 1 << 16;

/// Random pairs for hard_shape().
std::vector<std::pair<int, int>> hard_numbers(Dice& dice, std::size_t count);

/// A point for each pair of numbers below hard_number_range, in one of the shapes that are hard on
/// floating point: small integer grids, near-collinear and near-cocircular points, near and exact
/// repeats, thin hulls.
std::vector<Point> hard_shape(int shape, const std::vector<std::pair<int, int>>& numbers,
                              double scale, Point shift);

}  // namespace tinbench
