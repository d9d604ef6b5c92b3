#pragma once

#include <optional>

#include "algorithms/core/point.hpp"
#include "algorithms/core/segment.hpp"
#include "oracles/violation.hpp"

namespace tinbench::oracle {

/// Checks by a plane sweep (Shamos and Hoey 1976) that the boundary edges of a mesh meet only at
/// their ends, and wind at most once around any position. If all triangles turn counter-clockwise,
/// that rules out overlaps and T-junctions. Returns the first fault from the left.
/// Requires: each edge has its triangle on its left, and no two have the same ends.
std::optional<Violation> sweep_boundary(std::span<const Segment> boundary, Points points);

}  // namespace tinbench::oracle
