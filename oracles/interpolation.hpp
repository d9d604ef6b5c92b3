#pragma once

// Reference values for the surface methods. Each gives NaN outside the hull.

#include <vector>

#include "algorithms/core/buffer.hpp"
#include "algorithms/core/point.hpp"
#include "oracles/clock.hpp"

namespace tinbench::oracle {

enum class CgalMethod { facet, natural_neighbor };

/// Interpolates by CGAL's locate(), or its natural_neighbor_coordinates_2(), from the last query's
/// face. Building the triangulation is off the clock. Coordinates are centred first, as CGAL's
/// constructions need.
Buffer<double> cgal_interpolate(Points points, std::span<const double> heights, Points queries,
                                CgalMethod method, Clock& clock);

/// Inverse-distance weighting by sorting all the points by distance. NaN if the last neighbour ties
/// with the next.
double brute_inverse_distance(Points points, std::span<const double> heights, Point p,
                              std::size_t neighbours, double radius, double power);

}  // namespace tinbench::oracle
