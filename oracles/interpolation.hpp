#pragma once

// Reference values for the surface methods, from CGAL. Each gives NaN outside the hull.

#include <memory>

#include "algorithms/core/buffer.hpp"
#include "algorithms/core/point.hpp"
#include "oracles/clock.hpp"
#include "oracles/expected.hpp"

namespace tinbench::oracle {

enum class CgalMethod {
  facet,        ///< In extended precision, as an oracle.
  quick_facet,  ///< In doubles, as a timed peer.
  natural_neighbor,
};

/// Interpolates by CGAL's locate() from the last query's face, then by barycentric weights or by
/// natural_neighbor_coordinates_2() on the conflict zone. Building the triangulation is set-up.
/// Coordinates are centred first, as CGAL's constructions need. A height is infinite where those
/// leave a query without weights.
Buffer<double> cgal_interpolate(Points points, std::span<const double> heights, Points queries,
                                CgalMethod method, Clock& clock);

/// Reference heights, one query at a time. It is quickest when successive queries are close.
class ReferenceSurface {
 public:
  ReferenceSurface(Points points, std::span<const double> heights);
  ~ReferenceSurface();

  enum class Weights {
    rounded,  ///< CGAL's, which are quick, and may be far off between close points.
    exact,    ///< From rationals.
  };

  /// In the plane of p's triangle.
  double facet(Point p, Weights weights);
  double natural_neighbor(Point p, Weights weights);

  /// CGAL's sibson_c1_interpolation(), with the gradients that docs/surfaces.md defines, taken from
  /// the Voronoi diagram.
  Expected sibson_c1(Point p, Weights weights);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tinbench::oracle
