#pragma once
// Delaunay refinement to a smallest angle.

#include "harness/families/common/types.hpp"

namespace tinbench::family::refine {

using Input = Pslg;
using Output = MeshAnswer;

inline constexpr auto angle =
    real_option("angle", "20.7", "the smallest angle, in degrees", {0, 60}).tried_at("10|20.7|28");

Family describe();

}  // namespace tinbench::family::refine
