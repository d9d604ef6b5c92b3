#pragma once

#include "algorithms/edit/tin.hpp"
#include "algorithms/interpolate/terrain.hpp"
#include "datasets/dataset.hpp"

namespace tinbench::terrain {

/// What becomes of a line without heights where it leaves the surface.
enum class Overhang {
  cut,   ///< It ends at the boundary, so that no ground is made up.
  keep,  ///< Its vertices there take the nearest point's height.
};

/// Gives each path without heights those of the terrain, with a new vertex wherever its slope
/// changes. Logs what it did.
void drape_shapes(std::vector<Shape>& shapes, const Terrain& terrain, Overhang overhang);

/// The same, on the TIN of the dataset's points and of its lines that have heights.
void drape_shapes(Dataset& data, Overhang overhang);

/// The free vertices that draping the segments of `lines` would have added: those within one, where
/// its slope changes, whose height the other vertices give anyway.
std::vector<VertexId> vertices_of_draping(const Tin& tin, const Dataset& lines);

}  // namespace tinbench::terrain
