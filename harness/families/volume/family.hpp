#pragma once
// The volume above and below a base: height 0, or a TIN of as many points of herva-tilted,
// stretched over the data.

#include "harness/families/common/types.hpp"

namespace tinbench::family::volume {

struct Input {
  HeightSamples surface;
  std::string draw = "0";  ///< Which repetition it is, in decimal. It seeds the base.

  Arrays arrays() {
    Arrays all = surface.arrays();
    all.emplace_back("draw", draw);
    return all;
  }
};
/// The volume above, the volume below, and the area.
using Output = Values;

enum class Base { zero, tilted };
inline constexpr auto base_kind =
    choice_option<Base>("base", "zero", "zero|tilted", "height 0, or a second TIN");

/// The second surface, if the settings ask for one. Throws NotApplicable for data with no area.
std::optional<HeightSamples> base_for(const Input& input, const Settings& settings);

/// The side of the square prisms, of which there are as many as triangles.
double side_of_squares(Points points);
/// About as many nodes as points, with the outer ones on the bounding box.
GridGeometry nodes_for(Points points);

// Each judge works out above, below and the area by the method's definition, on CGAL's triangles,
// and reports the error of the net volume against the exact one.
Verdict judge_exact(const Input& input, const Settings& settings, Output& answer);
Verdict judge_squares(const Input& input, const Settings& settings, Output& answer);
Verdict judge_grid_volume(const Input& input, const Settings& settings, Output& answer);

Family describe();

}  // namespace tinbench::family::volume
