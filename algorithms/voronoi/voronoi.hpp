#pragma once

#include <vector>

#include "algorithms/core/buffer.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench {

struct VoronoiCells {
  Buffer<Point> corners;  ///< Counter-clockwise, cell after cell.
  Buffer<std::pair<std::size_t, std::size_t>>
      ranges;  ///< Per point: its first corner and their number.
  Buffer<double> areas;

  [[nodiscard]] Points cell(std::size_t point) const {
    return Points(corners).subspan(ranges[point].first, ranges[point].second);
  }
};

/// Each point's Voronoi cell within a rectangle: the rectangle, cut by the bisectors with the
/// point's Delaunay neighbours (Lucas 2018, 1.2). The cell is empty for a point that repeats an
/// earlier one.
VoronoiCells voronoi_cells(Points points, const Box& frame);

}  // namespace tinbench
