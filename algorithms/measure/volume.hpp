#pragma once

// Cut and fill (Herva 2009, 5.10). Only ground that every given surface covers counts.

#include "algorithms/edit/regions.hpp"
#include "algorithms/interpolate/terrain.hpp"

namespace tinbench {

struct Volume {
  double above = 0;  ///< Where the surface is higher than the base.
  double below = 0;  ///< Where the surface is lower; never negative.
  double area = 0;
  double area_above = 0;
  double area_below = 0;
  /// Unjoined segments of the line between cut and fill, with the higher surface on their left.
  std::vector<std::array<Point, 2>> zero_line;

  [[nodiscard]] double net() const { return above - below; }
};

struct VolumeOptions {
  const Terrain* base = nullptr;    ///< Without one, the base is at height 0.
  double level = 0;                 ///< Added to the base.
  const Terrain* within = nullptr;  ///< Restricts the area to this footprint().
  bool zero_line = false;
  int threads = 1;  ///< The result does not depend on the count.
};

/// Cut and fill by overlaying the triangles of both surfaces, so the only error is rounding.
Volume overlay_volume(const Terrain& surface, const VolumeOptions& options);

/// The square-grid method (Herva 2009, 2.3.1): each square is a prism with the height at its
/// centre.
Volume square_grid_volume(const Terrain& surface, double cell, const VolumeOptions& options);

/// The surface's height over the base at p; NaN outside the area being measured. Start `hints` at
/// 0.
double depth_at(const Terrain& surface, const VolumeOptions& options, Point p,
                std::array<HalfedgeId, 3>& hints);

/// Joins the pieces of a zero line end to start. A ring's last point repeats its first.
std::vector<std::vector<Point>> join_zero_line(std::span<const std::array<Point, 2>> pieces);

/// Flat triangles that cover the union of the polygons.
Terrain footprint(std::span<const Polygon> polygons);

}  // namespace tinbench
