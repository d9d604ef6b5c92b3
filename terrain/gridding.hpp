#pragma once

#include "terrain/gridder.hpp"
#include "terrain/methods/surface_methods.hpp"

namespace tinbench::terrain {

/// What the user asked of a raster's geometry. Whatever is missing follows from the data.
struct CellOptions {
  std::optional<double> size;
  std::optional<Box> extent;
  std::shared_ptr<const Dataset>
      like;  ///< A raster whose cells are taken, from read_raster_head().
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
  /// With a `max_error`, grids of heights are those of AdaptiveGrid.
  SurfaceModel(const Surface& surface, const std::string& spec, bool extrapolate, int threads,
               double max_error = 0);

  [[nodiscard]] const SurfaceChoice& choice() const { return choice_; }
  [[nodiscard]] const Interpolator& method() const { return *method_; }

  /// The raster geometry for these options, in the input's own CRS.
  [[nodiscard]] GridGeometry geometry_for(const CellOptions& cells) const;
  [[nodiscard]] Raster grid(const GridGeometry& geometry, Product product) const;
  /// Writes the product as a raster, tile by tile, so that it need not fit in memory.
  void write(const GridGeometry& geometry, Product product, const std::string& path) const;
  /// Writes the product as a PNG in colour, with hill shading for heights.
  void write_picture(const GridGeometry& geometry, Product product, const std::string& path) const;

  /// Tries a few cells, and if the whole grid will take long, logs that with the remedies.
  void warn_if_slow(const GridGeometry& geometry) const;
  /// Logs what the user should know: ignored breaklines, and the method's own remarks.
  void log_caveats() const;

 private:
  [[nodiscard]] Gridder gridder(const GridGeometry& geometry, Product product) const;

  const Surface& surface_;
  SurfaceChoice choice_;
  AnyInterpolator method_;
  int threads_;
  double max_error_;
};

}  // namespace tinbench::terrain
