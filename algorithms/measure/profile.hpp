#pragma once

#include "algorithms/interpolate/terrain.hpp"

namespace tinbench {

struct Station {
  double distance;  ///< Along the line, in plan.
  Point position;
  double height;  ///< NaN off the terrain.
};

/// Drapes a polyline (Herva 2009, 5.9): a station at each of its vertices, wherever it meets an
/// edge, and one without a height in each gap. Heights are linear between stations.
std::vector<Station> drape_line(const Terrain& terrain, Points line);

}  // namespace tinbench
