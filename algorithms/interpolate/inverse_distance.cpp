#include "algorithms/interpolate/inverse_distance.hpp"

namespace tinbench {

Sample inverse_distance(std::span<const KdTree::Neighbour> neighbours, Points points,
                        std::span<const double> heights, Point p, double power) {
  if (neighbours.empty()) return {};
  const double nearest = neighbours[0].squared_distance;
  const double base = heights[neighbours[0].id];
  if (nearest == 0) return {base, {0, 0}};
  // Weights relative to the nearest cannot overflow.
  double total = 0;
  double rise = 0;
  Point total_slope{0, 0};
  Point rise_slope{0, 0};
  for (const auto [distance, id] : neighbours) {
    const double weight = power == 2 ? nearest / distance : std::pow(nearest / distance, power / 2);
    const double rate = power * weight / distance;
    const Point offset = points[id] - p;
    const double height = heights[id] - base;
    total += weight;
    rise += weight * height;
    total_slope = total_slope + rate * offset;
    rise_slope = rise_slope + rate * height * offset;
  }
  return {base + rise / total, (1 / total) * (rise_slope - rise / total * total_slope)};
}

double inverse_square_distance(std::span<const KdTree::Neighbour> neighbours,
                               std::span<const double> heights) {
  if (neighbours.empty()) return no_value;
  const double nearest = neighbours[0].squared_distance;
  const double base = heights[neighbours[0].id];
  if (nearest == 0) return base;
  double total = 1;
  double rise = 0;
  for (const auto [distance, id] : neighbours.subspan(1)) {
    total += nearest / distance;
    rise += nearest / distance * (heights[id] - base);
  }
  return base + rise / total;
}

Raster resample(Points points, std::span<const double> heights, const Lattice& lattice) {
  const KdTree tree(points);
  Raster raster(lattice);
  std::vector<KdTree::Neighbour> neighbours;
  for (std::size_t row = 0; row < lattice.rows; ++row) {
    for (std::size_t column = 0; column < lattice.columns; ++column) {
      const Point p = lattice.node(column, row);
      tree.nearest(p, 7, Box::infinity, neighbours);
      raster.at(column, row) = inverse_distance(neighbours, points, heights, p, 2).value;
    }
  }
  return raster;
}

}  // namespace tinbench
