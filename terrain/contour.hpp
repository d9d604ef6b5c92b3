#pragma once
// The `contour` command.

#include "terrain/build_tin.hpp"

namespace tinbench::terrain {

struct ContourRequest {
  std::vector<std::string> sources;
  LoadOptions load;
  SurfaceOptions surface;
  std::vector<double> levels;      ///< Empty uses `interval` and `offset`.
  std::optional<double> interval;  ///< Without one, a round interval is chosen.
  double offset = 0;               ///< A height that has a line.
  bool bands = false;              ///< Write filled bands in place of lines.
  std::string output;
};

void write_contours(const ContourRequest& request);

}  // namespace tinbench::terrain
