#pragma once

// Half the expected squared difference of two heights, as a function of their distance.

#include <optional>
#include <vector>

#include "algorithms/interpolate/terrain.hpp"

namespace tinbench {

/// Isotropic, and with the parameters that gstat uses.
struct Variogram {
  enum class Model { spherical, exponential, matern32, matern52, gaussian, linear };
  Model model = Model::spherical;
  double nugget = 0;
  double sill = 1;  ///< The partial sill, which lies above the nugget.
  double range = 1;

  [[nodiscard]] double operator()(double distance) const {
    return distance > 0 ? nugget + sill * shape(distance) : 0;
  }
  /// The model with no nugget and a sill of 1.
  [[nodiscard]] double shape(double distance) const;
  /// The derivative of that.
  [[nodiscard]] double shape_slope(double distance) const;
};

/// Fits by restricted maximum likelihood (Patterson and Thompson 1971): of all the points if there
/// are at most 300, and else of 32 patches across the terrain, taken as independent. Without a
/// `model` it takes the spherical one, unless the deviance of an exponential or Matern one is lower
/// by over 10.
Variogram fit_variogram(const Terrain& terrain, std::optional<Variogram::Model> model = {});

struct Lag {
  double distance = 0;  ///< The mean of its pairs'.
  double semivariance = 0;
  std::size_t pairs = 0;
};

/// Matheron's estimate, in bins of equal width up to `cutoff`, from at most about 300,000 pairs.
/// Empty bins are left out.
std::vector<Lag> empirical_variogram(const Terrain& terrain, double cutoff, std::size_t bins = 15);

}  // namespace tinbench
