#pragma once

#include <vector>

#include "algorithms/core/point.hpp"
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

/// Equation 4 of Beutel 2011, by brute force: every voxel near the query against every point
/// near it. Positions are rounded as docs/terranni.md says. NaN for no data.
double brute_pixelised_sibson(const SpaceTime& data, int column, int row, int step);

/// CGAL's 3D Delaunay triangulation of the points, by range insertion. Returns its vertex count.
std::size_t cgal_delaunay_3(std::span<const Point3> points, Clock& clock);

/// Interpolates in 3D by CGAL's sibson_natural_neighbor_coordinates_3(); NaN outside the hull.
std::vector<double> cgal_sibson_3(std::span<const Point3> points, std::span<const double> heights,
                                  std::span<const Point3> queries);

}  // namespace tinbench::oracle
