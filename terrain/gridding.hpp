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

std::string name_of(Product product);
inline bool is_curvature(Product product) {
  return product >= Product::profile_curvature && product <= Product::streamline_curvature;
}
inline bool is_uncertainty(Product product) {
  return product == Product::standard_error || product == Product::prediction_interval;
}
inline constexpr const char* no_uncertainty = "only -m gwr has an uncertainty";

/// Fills rasters from a method. Curvatures come from gwr's coefficients, and for other methods from
/// differences over one cell.
struct Gridder {
  const Interpolator& method;
  double height_scale = 1;
  int threads = 1;

  /// The lattice is in the input's own system, which `frame` takes to the method's.
  [[nodiscard]] Raster grid(const Lattice& lattice, Window window, Product product,
                            const LocalFrame& frame = {}) const;
  void fill_row(Points nodes, Product product, double step, std::span<double> out) const;
};

/// A loaded surface with a method set up on it.
class SurfaceModel {
 public:
  /// An empty `spec` is facet for a stored mesh, and natural-neighbor otherwise.
  SurfaceModel(Loaded loaded, std::string spec, bool extrapolate, int threads);

  [[nodiscard]] const Loaded& loaded() const { return loaded_; }
  [[nodiscard]] const Terrain& terrain() const { return terrain_; }
  [[nodiscard]] const Interpolator& method() const { return *method_; }

  /// The lattice is in the input's own system.
  [[nodiscard]] Raster grid(const Lattice& lattice, Product product) const;

  /// Says how often a regression had to use a simpler model.
  void tell_fallbacks() const;

 private:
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
