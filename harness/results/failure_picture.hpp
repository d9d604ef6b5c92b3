#pragma once

#include "algorithms/core/point.hpp"
#include "algorithms/core/segment.hpp"
#include "oracles/violation.hpp"

namespace tinbench {

/// An SVG of an input and a module's triangles, with the first violation drawn in red. A large
/// input is shown around that violation, and a very thin one is stretched.
std::string draw_failure(Points points, std::span<const Segment> segments, const Mesh& mesh,
                         const Violations& violations, const std::string& caption);

}  // namespace tinbench
