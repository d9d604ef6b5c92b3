#pragma once

#include "oracles/neighbourhoods.hpp"
#include "oracles/surface_measures.hpp"
#include "oracles/violation.hpp"

namespace tinbench::oracle {

/// Checks the Voronoi cells of distinct points within their bounding box. `tolerance` is how far a
/// point or a corner may be taken to have moved, as a share of the box's longer side.
class VoronoiCheck {
 public:
  /// Requires: some points, which outlive this.
  explicit VoronoiCheck(Points points);

  /// One area for each point, which add up to the box.
  void check_areas(std::span<const double> areas, double tolerance, Violations& violations) const;

  /// A ring that is convex, has no corner outside the true cell, and has its area, is that cell;
  /// and so rings that all pass tile the box. It may turn either way, and repeat corners.
  void check_cell(VertexId v, Points ring, double tolerance, Violations& violations);

 private:
  /// How far the outline of a cell can move if the points do. A near neighbour swings its bisector.
  [[nodiscard]] double play_of(VertexId v, double tolerance) const;
  [[nodiscard]] double slack_of_area(VertexId v, double play) const;

  Points points_;
  Box frame_;
  Mesh delaunay_;
  std::vector<CellMeasures> cells_;
  NearestPoints nearest_;
};

}  // namespace tinbench::oracle
