#pragma once
// A TIN on fewer points, by each simplifier of terrain/.

#include "algorithms/reduce/adjust.hpp"
#include "harness/families/common/types.hpp"
#include "terrain/methods/simplifiers.hpp"

namespace tinbench::family::simplify {

using Input = HeightSamples;

struct Output {
  Mesh mesh;
  Buffer<Point> added;     ///< A right answer has none.
  Buffer<double> heights;  ///< One for each point, or none if the vertices keep theirs.

  Arrays arrays() {
    return {{Answer::corners_array, mesh.origin},
            {"twins", mesh.twin},
            {"values", heights},
            {Answer::added_array, added}};
  }
};

using tinbench::simplify::Goal;
enum class Adjustment { unchanged, rms, asd };

inline constexpr auto kept_share =
    real_option("keep", "0.1", "in compare: the fraction of the points to keep")
        .tried_at("0.02|0.1|0.6");
inline constexpr auto largest_error =
    real_option("error", "0", "in compare: the largest error, in place of a fraction");
inline constexpr auto diagonal_norm =
    choice_option<Adjustment>("diagonals", "none", "none|rms|asd",
                              "in compare: then flip diagonals to lower this norm")
        .common();
inline constexpr auto height_norm =
    choice_option<Adjustment>("heights", "none", "none|rms|asd",
                              "in compare: then adjust the vertices' heights to minimise this norm")
        .common();

/// The goal that the options `error` and `keep` set for this many points.
Goal goal_of(std::size_t points, const Settings& settings);

/// Makes the adjustments that the options ask for (Witzgall 2004, 4.2 and 4.3).
Output adjusted(Mesh mesh, const tinbench::simplify::Cloud& cloud, const Settings& settings);

/// Checks that the answer triangulates the whole hull and meets the goal.
Verdict judge(const Input& data, const Settings& settings, Output& answer);

Family describe();

}  // namespace tinbench::family::simplify
