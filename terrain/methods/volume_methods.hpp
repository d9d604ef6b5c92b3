#pragma once
// The table of methods that measure a TIN's volume.

#include <array>

#include "algorithms/measure/volume.hpp"

namespace tinbench::terrain {

struct VolumeMethod {
  std::string_view name;
  std::string_view summary;
  /// `cell` is the side of the squares, for a method that has any.
  Volume (*measure)(const Terrain&, const VolumeOptions&, double cell);
  bool is_exact = false;  ///< Its only error is rounding.
  bool is_default = false;
};

inline constexpr std::array volume_methods{
    VolumeMethod{"overlay", "exact, by overlaying triangles",
                 [](const Terrain& surface, const VolumeOptions& options, double /*cell*/) {
                   return overlay_volume(surface, options);
                 },
                 true, true},
    VolumeMethod{"squares", "as many square prisms as triangles",
                 [](const Terrain& surface, const VolumeOptions& options, double cell) {
                   return square_grid_volume(surface, cell, options);
                 }},
};

}  // namespace tinbench::terrain
