#pragma once

// Local polynomials at four queries at once, one in each vector lane. A full polynomial's moments
// repeat, so there are far fewer sums than regression.hpp takes. The results agree to rounding.

#include "algorithms/interpolate/regression.hpp"

namespace tinbench::regression {

struct FourNeighbourhoods {
  static constexpr std::size_t most_points = 32;
  using Four = std::array<double, 4>;

  int degree;  ///< 1, 2 or 3. The terms are the first of those of Gwr::Fit.
  std::size_t count;
  std::array<Four, most_points> x;  ///< From the query, with the nearest point first.
  std::array<Four, most_points> y;
  std::array<Four, most_points> z;
};

/// The fit at each query, without errors; nothing where it is anywhere near singular.
std::array<std::optional<Fit>, 4> fit_four(const FourNeighbourhoods& points,
                                           const FourNeighbourhoods::Four& bandwidths);

/// The AICc of one bandwidth, as diagnose() gives it.
FourNeighbourhoods::Four score_four(const FourNeighbourhoods& points, double bandwidth);

}  // namespace tinbench::regression
