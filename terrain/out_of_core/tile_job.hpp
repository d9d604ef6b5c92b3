#pragma once

#include "terrain/gridding.hpp"

namespace tinbench::terrain {

/// The first argument of a process that grids one tile, from standard input to standard output.
inline constexpr std::string_view tile_command = "tinbench-tile-1";

/// Everything needed to compute one tile of a raster, so that any machine can grid it.
struct TileJob {
  struct Terms {
    GridGeometry geometry;  ///< The geometry of the whole raster.
    Window window;
    Box bounds;  ///< The bounds of all the data.
    double height_scale;
    double max_edge;
    double max_diameter;
    Product product;
    std::uint32_t extrapolate;
    Point cell_span;  ///< Infinite, unless missing raster cells are holes.
  };
  Terms terms;
  std::string method;
  Dataset data;  ///< Every point that the tile's values depend on.
};

/// Computes the tile's values row by row. They equal, bit for bit, those from all the data.
std::vector<double> run_tile(TileJob job, int threads);

std::string encode(const TileJob& job);
/// The inverse of encode(). Throws InputError unless this version of tinbench encoded it.
TileJob decode_tile(std::string_view bytes);

}  // namespace tinbench::terrain
