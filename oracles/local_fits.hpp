#pragma once

// Reference values of the methods that fit or weight the points around a place. Each sample is a
// point relative to that place, with its height.

#include <vector>

#include "algorithms/core/point.hpp"
#include "oracles/expected.hpp"

namespace tinbench::oracle {

using Samples = std::span<const Point3>;

/// The mean height, weighted by distance^-power. NaN without samples.
double inverse_distance_mean(Samples samples, double power);

/// Geographically weighted regression as docs/surfaces.md defines it.
struct Regression {
  enum class Bandwidth { fixed, proportional, aicc, unweighted };
  int model;  ///< From 0, the constant, to 6, the full cubic.
  Bandwidth bandwidth;
  double width;
  bool chooses_model = false;
};

/// The values that are right: several, where a model is all but singular or two bandwidths all but
/// tie. `corners` are those of the triangle around the place.
std::vector<Expected> regression_values(Samples samples, Samples corners,
                                        const Regression& regression);

/// The height of the least-squares plane; that of the last sample if they are nearly collinear.
Expected least_squares_plane(Samples samples);

/// Whether some plane of this height has no larger a sum of absolute residuals than 16 rounds of
/// reweighted least squares reach. For nearly collinear samples it must be the last one's height.
bool is_least_absolute_plane(Samples samples, double height, double slack);

}  // namespace tinbench::oracle
