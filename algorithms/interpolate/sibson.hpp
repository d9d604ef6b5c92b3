#pragma once

#include "algorithms/interpolate/terrain.hpp"

namespace tinbench {

/// Sibson's natural-neighbour coordinates: the fraction of a query's Voronoi cell that it would
/// take from each vertex. Which vertices those are is decided exactly. One object serves one
/// thread.
class SibsonCoordinates {
 public:
  struct Neighbour {
    VertexId vertex;    ///< In the terrain's numbering; Terrain::id_of() gives the caller's index.
    HalfedgeId corner;  ///< An outgoing half-edge, on the query's side of any breakline.
    double weight;
    Point offset;      ///< Its position relative to the query.
    Point cell_start;  ///< The ends of its Voronoi edge with the query, relative to the query.
    Point cell_end;
  };

  explicit SibsonCoordinates(const Terrain& terrain) : terrain_(terrain) {}

  /// The natural neighbours of p; empty outside the terrain. Weights are non-negative and sum to 1.
  /// On a breakline or the boundary they are linear along that edge. Valid until the next call.
  std::span<const Neighbour> at(Point p) { return at(terrain_.locate(p, hint_), p); }
  std::span<const Neighbour> at(Terrain::Location location, Point p);

  /// The gradient of the interpolant with this value at the last query. NaN where it has none:
  /// on a vertex, a breakline or the boundary.
  [[nodiscard]] Point gradient(double value) const;

 private:
  struct Side {
    HalfedgeId edge;
    std::uint32_t from;  ///< Positions in the list of neighbours.
    std::uint32_t to;
  };
  std::uint32_t add_neighbour(HalfedgeId corner, Point p);
  void add_triangle(std::uint32_t i, std::uint32_t j, std::uint32_t k, Point p);
  std::span<const Neighbour> along_edge(HalfedgeId h, Point p);

  const Terrain& terrain_;
  HalfedgeId hint_ = 0;
  std::vector<Neighbour> neighbours_ = std::vector<Neighbour>(32);
  std::vector<Side> sides_ = std::vector<Side>(64);
  std::uint32_t count_ = 0;
  double cell_area_ = 0;
};

}  // namespace tinbench
