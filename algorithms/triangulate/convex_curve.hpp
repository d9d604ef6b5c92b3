#pragma once

#include <optional>

#include "algorithms/core/counters.hpp"
#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench {

/// The Delaunay triangulation of points that nearly all lie on their convex hull, around `centre`.
/// As in Chew's (1990) method, a vertex of the hull goes in between its neighbours, so it needs no
/// search, and no ghost triangle. Nothing if too many points lie inside. Requires: valid points.
std::optional<Mesh> triangulate_convex_curve(Points points, Point centre, Counters* counters);

}  // namespace tinbench
