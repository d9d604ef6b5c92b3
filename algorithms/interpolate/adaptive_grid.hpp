#pragma once

#include "algorithms/interpolate/grid_sampler.hpp"

namespace tinbench {

/// Heights on a grid, with smooth stretches filled in from coarser grids. A square of 32 cells is
/// halved until bilinear interpolation across it is within `max_error` of the method at the five
/// nodes that halve it, and at each data point in it. The result is the same for any windows.
class AdaptiveGrid {
 public:
  /// Requires: the method's domain has a terrain.
  AdaptiveGrid(const Interpolator& method, const Lattice& lattice, double max_error);

  /// Sets the nodes of a window. Safe from many threads, each with a sampler of its own.
  void fill(Window window, GridSampler& sampler, GridView out) const;

 private:
  [[nodiscard]] Point in_cells(VertexId v) const;
  [[nodiscard]] std::vector<Point3> data_in(Window window) const;

  const Terrain& terrain_;
  bool goes_beyond_;
  Lattice lattice_;
  double max_error_;
  std::size_t buckets_across_;
  std::vector<std::size_t> starts_;
  Buffer<VertexId> vertices_;  ///< By bucket.
};

}  // namespace tinbench
