#pragma once

// Surfaces that are sums of a radial kernel around each point. Small sets are solved at once. Large
// ones are solved in overlapping patches, each when it is first needed, and blended without seams.
// Neither takes notice of breaklines.

#include "algorithms/interpolate/interpolator.hpp"
#include "algorithms/interpolate/variogram.hpp"

namespace tinbench {

struct ThinPlateOptions {
  double smoothing = 0;  ///< Added to the diagonal of r^2 log r. At 0 it passes through the points.
  std::size_t whole = 300;  ///< The most points that are solved at once.
  bool extrapolate = false;
};

/// The surface of least bending energy (Duchon 1977).
AnyInterpolator thin_plate_interpolator(const Terrain& terrain,
                                        const ThinPlateOptions& options = {});

struct KrigingOptions {
  std::size_t whole = 300;
  std::size_t neighbours = 0;  ///< If not 0, each query takes this many nearest points instead.
  bool extrapolate = false;
};

/// Ordinary kriging (Matheron 1963). It passes through the points, even with a nugget. Its
/// uncertainty is the square root of the kriging variance. Throws InputError for a variogram with
/// no range or sill.
AnyInterpolator kriging_interpolator(const Terrain& terrain, const Variogram& variogram,
                                     const KrigingOptions& options = {});

}  // namespace tinbench
