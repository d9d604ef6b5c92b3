#pragma once

#include "algorithms/interpolate/interpolator.hpp"
#include "harness/selection.hpp"
#include "terrain/surface.hpp"

namespace tinbench::terrain {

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
/// Whether a product depends on horizontal distances.
inline bool measures_lengths(Product product) {
  return product != Product::elevation && product <= Product::streamline_curvature;
}
inline constexpr const char* no_uncertainty = "only -m gwr has an uncertainty";

/// Fills rasters from a method. Curvatures come from gwr's coefficients, and for other methods from
/// differences over one cell.
struct Gridder {
  const Interpolator& method;
  double height_scale = 1;
  int threads = 1;

  /// Fills a window of a grid that is in the input's CRS; `frame` projects it for the method.
  [[nodiscard]] Raster grid(const GridGeometry& geometry, Window window, Product product,
                            const LocalFrame& frame = {}) const;
  void fill_row(Points nodes, Product product, double step, std::span<double> out) const;
};

/// What the user asked of a raster's geometry. Whatever is missing follows from the data.
struct CellOptions {
  std::optional<double> size;
  std::optional<Box> extent;
};

/// Square cells over the extent, or else over `bounds`. Without a cell size, a raster input keeps
/// its `own` cells, and other data gets cells of about `spacing`.
GridGeometry choose_geometry(const CellOptions& cells, const Box& bounds,
                             const std::optional<GridGeometry>& own, double spacing);

/// Calls the function above for points that have no TIN, with about one cell for each point.
GridGeometry choose_geometry(const CellOptions& cells, const Dataset& data);

/// A surface method set up on a surface, which must outlive it.
class SurfaceModel {
 public:
  /// An empty `spec` reads a stored mesh as planar facets, and anything else by the default method.
  SurfaceModel(const Surface& surface, const std::string& spec, bool extrapolate, int threads);

  [[nodiscard]] const Interpolator& method() const { return *method_; }

  /// The raster geometry for these options, in the input's own CRS.
  [[nodiscard]] GridGeometry geometry_for(const CellOptions& cells) const;
  [[nodiscard]] Raster grid(const GridGeometry& geometry, Product product) const;
  /// Writes the product as a PNG in colour, with hill shading for heights.
  void write_picture(const GridGeometry& geometry, Product product, const std::string& path) const;

  /// Logs what the user should know: ignored breaklines, and regressions that were singular.
  void log_caveats() const;

 private:
  const Surface& surface_;
  Selection selection_;
  AnyInterpolator method_;
  int threads_;
};

}  // namespace tinbench::terrain
