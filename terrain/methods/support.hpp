#pragma once

#include "algorithms/core/point.hpp"

namespace tinbench {

/// The data that a surface method's value at a point depends on, besides the triangles whose
/// circumcircles contain the point. Out-of-core gridding uses it to choose each tile's points.
struct Support {
  int stars = 0;  ///< Also every triangle that shares a vertex with those, this many times over.
  std::size_t neighbours = 0;     ///< Also this many nearest points.
  double radius = Box::infinity;  ///< The furthest that those nearest points may be.
};

}  // namespace tinbench
