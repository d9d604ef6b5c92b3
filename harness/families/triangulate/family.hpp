#pragma once
// The triangulation of points: Delaunay, unless a module has a judge of its own.

#include "harness/families/common/types.hpp"

namespace tinbench::family::triangulate {

struct Input {
  std::vector<Point> points;
  std::vector<double> heights;  ///< Only spatial modules get them.

  Arrays arrays() {
    using enum ArrayRef::Role;
    return {{"points", points, positions}, {"heights", heights, per_point}};
  }
};
using Output = MeshAnswer;

inline constexpr auto batch =
    integer_option("batch", "0", "points between finalisations; 0 is a sixteenth")
        .tried_at("0|50|700");

Family describe();

}  // namespace tinbench::family::triangulate
