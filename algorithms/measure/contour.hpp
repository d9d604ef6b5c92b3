#pragma once

// A vertex exactly on a level counts as above it. So the lines of one level may touch but never
// cross, and a flat triangle on a level belongs to the band that starts there.

#include "algorithms/edit/regions.hpp"
#include "algorithms/interpolate/terrain.hpp"

namespace tinbench {

struct Contour {
  double level;
  /// Higher ground is on the left. The ends meet, or both lie on the terrain's boundary.
  std::vector<Point> points;
};

/// The contour lines, in the order of their levels. Requires: the levels ascend strictly.
std::vector<Contour> contours(const Terrain& terrain, std::span<const double> levels);

/// Ground from `low` up to, but not including, `high`. The first and last bands are open-ended.
struct Band {
  double low;
  double high;
  Polygon polygon;  ///< A counter-clockwise ring, then its holes; each ends as it starts.
};

/// The filled bands between the levels, which cover the terrain without overlap. Requires: the
/// levels ascend strictly.
std::vector<Band> contour_bands(const Terrain& terrain, std::span<const double> levels);

}  // namespace tinbench
