#pragma once
// Delta debugging (Zeller and Hildebrandt 2002) on points and segments.

#include <functional>

#include "datasets/dataset.hpp"

namespace tinbench {

/// Removes points and segments from an input for as long as `still_fails` accepts what is left, and
/// returns the last input that it accepted. What remains keeps its order. `focus` is a position
/// near the fault, if one is known. It stops early once `out_of_time` returns true.
Dataset shrink_input(Dataset input, std::optional<Point> focus,
                     const std::function<bool(const Dataset&)>& still_fails,
                     const std::function<bool()>& out_of_time);

}  // namespace tinbench
