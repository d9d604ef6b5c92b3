#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace tinbench::reports {

struct Scene {
  struct Mark {
    std::string text;
    std::vector<std::uint32_t> points;
  };
  std::string title;
  std::span<const double> xy;  ///< x0, y0, x1, y1, ...
  std::span<const double> heights;
  std::span<const std::uint32_t> triangles;   ///< Triples.
  std::span<const std::uint32_t> breaklines;  ///< Pairs.
  double height_scale = 1;                    ///< The factor from heights to the unit of x and y.
  bool show_position = true;                  ///< False if x and y are not the user's own.
  std::vector<Mark> violations;
};

/// One self-contained page that pans and zooms over a mesh.
std::string to_html(const Scene& scene);

}  // namespace tinbench::reports
