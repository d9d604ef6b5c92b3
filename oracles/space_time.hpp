#pragma once

#include <vector>

#include "algorithms/core/point.hpp"
#include "algorithms/core/raster.hpp"
#include "oracles/clock.hpp"

namespace tinbench::oracle {

/// Points in cells and steps, from the first query, which is at (0, 0, 0).
struct SpaceTime {
  std::vector<Point3> points;
  std::span<const double> heights;
  int scale;
  double radius;
  int time_radius;
  int time_scale;
  double omega;
  bool manhattan;
};

/// A box of queries: a window of the grid, at `steps` times.
struct QueryBlock {
  Window window;
  std::size_t first_step = 0;
  std::size_t steps = 1;
};

/// Equation 4 of Beutel 2011, by brute force: each point claims every voxel of its cylinder, and
/// each query then visits every voxel of its own. Positions are rounded as docs/terranni.md says.
/// The values go by step, row and column; NaN is no data.
std::vector<double> pixelised_sibson(const SpaceTime& data, const QueryBlock& block);

/// CGAL's 3D Delaunay triangulation of the points, by range insertion, with Parallel_tag on
/// several threads. Returns its vertex count.
std::size_t cgal_delaunay_3(std::span<const Point3> points, int threads, Clock& clock);

/// Interpolates in 3D by CGAL's sibson_natural_neighbor_coordinates_3(); NaN outside the hull,
/// and where its weights fail. Repeated points count once, with their mean height.
std::vector<double> cgal_sibson_3(std::span<const Point3> points, std::span<const double> heights,
                                  std::span<const Point3> queries, Clock& clock);

}  // namespace tinbench::oracle
