#pragma once
// Delta debugging (Zeller and Hildebrandt 2002) on the arrays of a problem.

#include "harness/family.hpp"

namespace tinbench {

/// Removes points, segments and places from an input, and takes the family's own steps, for as long
/// as `still_fails` accepts the result. Returns the last input that it accepted. What remains keeps
/// its order. `focus` is a position near the fault, if one is known. It stops early once
/// `out_of_time` returns true.
Problem shrink_input(Problem input, const Cases& cases, std::optional<Point> focus,
                     const std::function<bool(const Problem&)>& still_fails,
                     const std::function<bool()>& out_of_time);

/// The number of points, then that of all other items.
std::pair<std::size_t, std::size_t> size_of(const Problem& problem);

}  // namespace tinbench
