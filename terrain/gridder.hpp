#pragma once

#include "algorithms/interpolate/adaptive_grid.hpp"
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
  variance,
};
inline constexpr const char* product_names =
    "elevation|slope|aspect|profile-curvature|contour-curvature|tangential-curvature|streamline-"
    "curvature|"
    "uncertainty|prediction-interval|hillshade|relief|variance";

std::string name_of(Product product);
inline bool is_curvature(Product product) {
  return product >= Product::profile_curvature && product <= Product::streamline_curvature;
}
inline bool is_uncertainty(Product product) {
  return product == Product::standard_error || product == Product::prediction_interval ||
         product == Product::variance;
}
/// Whether a product depends on horizontal distances.
inline bool measures_lengths(Product product) {
  return product != Product::elevation && product <= Product::streamline_curvature;
}

/// Fills windows of one raster from a method, and spends no time where the method has no value.
/// Curvatures come from the method's own derivatives, or else from differences over one cell.
class Gridder {
 public:
  struct Options {
    GridGeometry geometry;  ///< Of the whole raster, in the input's CRS.
    Product product = Product::elevation;
    double height_scale = 1;
    int threads = 1;
    double max_error = 0;  ///< For heights: see AdaptiveGrid. 0 evaluates every cell.
  };

  /// `frame` projects nodes for the method. Both must outlive this.
  Gridder(const Interpolator& method, const Options& options, const LocalFrame& frame);

  [[nodiscard]] Raster grid(Window window) { return std::move(grid({&window, 1}).front()); }
  [[nodiscard]] std::vector<Raster> grid(std::span<const Window> windows);

  /// Removes the windows that surely have no value.
  void keep_covered(std::vector<Window>& windows) const;

  struct Trial {
    double cells;         ///< About how many have a value.
    double seconds_each;  ///< The mean time of a query at some of them.
  };
  [[nodiscard]] Trial try_out() const;

 private:
  /// The columns of a window that may have a value in some of its rows, as pairs of begin and end.
  [[nodiscard]] std::vector<std::array<std::size_t, 2>> covered_columns(Window window) const;
  void fill_heights(Window window, GridView out, std::size_t worker);
  /// `projected` holds the window's nodes if the frame is active.
  void fill_by_rows(Window window, Points projected, GridView out) const;
  void fill_row(Points nodes, std::span<double> out) const;

  const Interpolator& method_;
  Options options_;
  const LocalFrame& frame_;
  double step_;  ///< The height of a cell, in the method's coordinates.
  std::optional<AdaptiveGrid> adaptive_;
  std::vector<std::unique_ptr<GridSampler>> samplers_;  ///< One for each thread.
};

}  // namespace tinbench::terrain
