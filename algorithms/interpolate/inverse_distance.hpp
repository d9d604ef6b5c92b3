#pragma once

#include "algorithms/core/facet.hpp"
#include "algorithms/core/kd_tree.hpp"

namespace tinbench {

/// The mean of the neighbours' heights, weighted by distance^-power (Herva 2009, 2.3.3).
/// Requires: the neighbours are sorted, nearest first.
Sample inverse_distance(std::span<const KdTree::Neighbour> neighbours, Points points,
                        std::span<const double> heights, Point p, double power);

/// The same value for a power of 2, without the gradient.
double inverse_square_distance(std::span<const KdTree::Neighbour> neighbours,
                               std::span<const double> heights);

/// Heights on a regular grid from the 7 nearest points, by inverse square distance (Herva
/// 2009, 7.3.2).
Raster resample(Points points, std::span<const double> heights, const Lattice& lattice);

}  // namespace tinbench
