#pragma once

#include "algorithms/interpolate/terrain.hpp"
#include "terrain/build_tin.hpp"

namespace tinbench::terrain {

/// A user's finished TIN, ready to be measured, with its CRS and the way back to its coordinates.
class Surface {
 public:
  /// Takes the result of load_surface() or make_surface().
  explicit Surface(Loaded loaded);

  /// In the computing frame, which differs from the input's CRS for data in degrees.
  [[nodiscard]] const Terrain& tin() const { return tin_; }
  /// Its name, CRS and frame. The points and faces have moved into tin().
  [[nodiscard]] const Loaded& input() const { return loaded_; }
  [[nodiscard]] const Crs& crs() const { return loaded_.data.crs; }
  [[nodiscard]] const LocalFrame& frame() const { return loaded_.frame; }
  /// The bounds of the points in the input's own CRS.
  [[nodiscard]] const Box& input_bounds() const { return input_bounds_; }

 private:
  Loaded loaded_;
  Terrain tin_;
  Box input_bounds_;
};

}  // namespace tinbench::terrain
