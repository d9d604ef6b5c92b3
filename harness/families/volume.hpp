#pragma once

// The families `volume` and `simplify`.

#include "algorithms/reduce/simplify.hpp"
#include "harness/module.hpp"

namespace tinbench::terrain {

enum class VolumeMethod { overlay, squares, grid_tin };

/// The base is height 0, or a TIN of as many points of herva-tilted, stretched over the data.
/// Building the TINs is off the clock.
std::function<Answer(Trial&)> volume(VolumeMethod method);
/// Against closed forms on CGAL's triangles.
Verdict judge_volume(const Dataset& data, const Settings& settings, Answer& answer);
/// For approximations: reports the difference from those, and checks that volumes are possible.
Verdict judge_rough_volume(const Dataset& data, const Settings& settings, Answer& answer);

/// From the options `error` and `keep`.
simplify::Goal goal_of(const Dataset& data, const Settings& settings);
/// Runs the module of that name in the simplify family.
Mesh simplify_by(std::string_view module, const Settings& settings, const simplify::Source& source,
                 const simplify::Goal& goal);
std::function<Answer(Trial&)> simplifier(std::string module);
/// A triangulation of the whole hull that meets the goal.
Verdict judge_simplified(const Dataset& data, const Settings& settings, Answer& answer);

}  // namespace tinbench::terrain
