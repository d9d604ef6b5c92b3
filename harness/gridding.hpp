#pragma once

#include "algorithms/interpolate/interpolator.hpp"
#include "harness/loading.hpp"
#include "harness/selection.hpp"

namespace tinbench {

enum class Product {
  elevation,
  slope,
  aspect,
  profile_curvature,
  contour_curvature,
  tangential_curvature,
  streamline_curvature,
  standard_error,
  prediction_interval,
  hillshade,
  relief,
};
inline constexpr const char* product_names =
    "elevation|slope|aspect|profile-curvature|contour-curvature|tangential-curvature|streamline-"
    "curvature|"
    "uncertainty|prediction-interval|hillshade|relief";

/// A loaded surface with a method set up on it.
class SurfaceModel {
 public:
  /// An empty `spec` is facet for a stored mesh, and natural-neighbor otherwise.
  SurfaceModel(Loaded loaded, std::string spec, bool extrapolate, int threads);

  [[nodiscard]] const Loaded& loaded() const { return loaded_; }
  [[nodiscard]] const Terrain& terrain() const { return terrain_; }
  [[nodiscard]] const Interpolator& method() const { return *method_; }

  /// The lattice is in the input's own system. Curvatures come from gwr's coefficients, and for
  /// other methods from differences over one cell.
  [[nodiscard]] Raster grid(const Lattice& lattice, Product product) const;

  /// Says how often a regression had to use a simpler model.
  void tell_fallbacks() const;

 private:
  void fill_row(std::vector<Point> nodes, Product product, double step,
                std::span<double> out) const;

  Loaded loaded_;
  Terrain terrain_;
  AnyInterpolator method_;
  int threads_;
};

/// Square cells over an extent, or else over the data. Without a cell size, a raster keeps its
/// cells, and other data gets about one for each point, or `spacing` if that is given.
Lattice lattice_for(const Dataset& data, std::optional<double> cell,
                    const std::optional<Box>& extent, double spacing = 0);

/// Takes the mesh out of a loaded surface.
Terrain take_terrain(Dataset& surface);

}  // namespace tinbench
