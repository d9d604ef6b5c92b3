#pragma once

#include "algorithms/core/mesh.hpp"

namespace tinbench {

/// A straight line between two of the caller's points.
struct Segment {
  VertexId a;
  VertexId b;

  friend auto operator<=>(const Segment&, const Segment&) = default;
};

}  // namespace tinbench
