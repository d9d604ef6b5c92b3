#pragma once
// The `voronoi` command.

#include "datasets/loading.hpp"

namespace tinbench::terrain {

struct VoronoiRequest {
  std::vector<std::string> sources;
  LoadOptions load;
  std::optional<Box> clip;  ///< The rectangle that cells are cut to; by default the points' bounds.
  std::string output;
};

void write_voronoi_cells(const VoronoiRequest& request);

}  // namespace tinbench::terrain
