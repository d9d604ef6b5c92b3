#pragma once

#include "oracles/violation.hpp"
#include "reports/failure_picture.hpp"

namespace tinbench {

/// A sketch of a mesh that shows the first of its violations.
inline reports::Sketch sketch_of(Points points, std::span<const Segment> segments, const Mesh& mesh,
                                 const Violations& violations, const std::string& caption) {
  using Fault = reports::Sketch::Fault;
  reports::Sketch sketch{caption,
                         {points.begin(), points.end()},
                         {segments.begin(), segments.end()},
                         {},
                         {mesh.origin.begin(), mesh.origin.end()}};
  if (violations.empty()) return sketch;
  sketch.involved = violations[0].points;
  if (violations[0].rule == Rule::empty_circle) sketch.fault = Fault::circle;
  if (violations[0].rule == Rule::hull) sketch.fault = Fault::bend;
  return sketch;
}

}  // namespace tinbench
