#include "algorithms/voronoi/voronoi.hpp"

#include "algorithms/core/convex_polygon.hpp"
#include "algorithms/core/sites.hpp"
#include "algorithms/edit/tin.hpp"

namespace tinbench {

VoronoiCells voronoi_cells(Points points, const Box& frame) {
  check_points(points);
  const Sites sites = ordered_sites(points, Order::hilbert);
  const Tin tin(sites.points);
  VoronoiCells cells;
  cells.corners.reserve(6 * points.size() + 8);
  cells.ranges.assign(points.size(), {0, 0});
  cells.areas.assign(points.size(), 0);
  std::vector<Point> cell;
  std::vector<Point> scratch;
  for (VertexId v = 0; v < sites.size(); ++v) {
    if (!tin.is_vertex(v)) continue;
    // Relative to the site, so that large offsets cost no digits.
    const Point site = sites.points[v];
    const Point low = frame.low - site;
    const Point high = frame.high - site;
    cell = {low, {high.x, low.y}, high, {low.x, high.y}};
    for (const VertexId neighbour : tin.neighbours(v)) {
      const Point towards = sites.points[neighbour] - site;
      clip(cell, scratch, [&](Point p) { return squared_length(towards) / 2 - dot(p, towards); });
    }
    if (cell.size() < 3) continue;
    cells.ranges[sites.ids[v]] = {cells.corners.size(), cell.size()};
    cells.areas[sites.ids[v]] = polygon_area(cell);
    for (const Point p : cell) cells.corners.push_back(site + p);
  }
  return cells;
}

}  // namespace tinbench
