#pragma once
// The `profile` command: draping lines over a surface.

#include "terrain/build_tin.hpp"

namespace tinbench::terrain {

struct ProfileRequest {
  std::vector<std::string> sources;
  LoadOptions load;
  SurfaceOptions surface;
  std::string along;        ///< A file of lines, or of points to join in their order.
  std::vector<Point> line;  ///< A polyline to use in place of a file.
  std::string output = "-";
  std::string chart;  ///< The path of an SVG to draw, or empty.
};

void write_profiles(const ProfileRequest& request);

}  // namespace tinbench::terrain
