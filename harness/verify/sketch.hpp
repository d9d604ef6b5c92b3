#pragma once

#include "oracles/violation.hpp"
#include "reports/failure_picture.hpp"

namespace tinbench {

/// A sketch of a mesh that shows the first of its violations, and says how large that is.
reports::Sketch sketch_of(Points points, std::span<const Segment> segments, const Mesh& mesh,
                          const Violations& violations, const std::string& caption);

}  // namespace tinbench
