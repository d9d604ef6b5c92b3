#pragma once

// Which points each tile of a raster needs, so that it gets the values of the whole TIN.

#include "algorithms/triangulate/streaming.hpp"
#include "datasets/store/point_store.hpp"
#include "terrain/gridding.hpp"

namespace tinbench::terrain {

using Places = std::vector<std::uint64_t>;  ///< Positions in a PointStore, ascending.

class Tiles {
 public:
  /// Splits the grid until no tile has more than `capacity` cells or points. A value may be
  /// sampled up to `margin` from its node.
  Tiles(const PointStore& store, const GridGeometry& geometry, std::size_t capacity, double margin);

  [[nodiscard]] std::span<const Window> windows() const { return windows_; }

  /// Finds each tile's halo: the vertices outside it of the triangles whose circumcircles meet it,
  /// however far away those are. Found by streaming the triangulation; again for each of
  /// `support.stars`.
  [[nodiscard]] std::vector<Places> find_halos(const Support& support,
                                               const streaming::Options& options) const;

  /// The points in a tile, its halo, and any nearest neighbours beyond.
  [[nodiscard]] Dataset gather(std::size_t tile, Places halo, const Support& support) const;

 private:
  void cut(Window window, std::size_t capacity);
  [[nodiscard]] Box box_of(Window window) const;
  void add_stars(std::vector<Places>& halos, const streaming::Options& options) const;
  [[nodiscard]] Places nearest_beyond(Window window, Points known, const Support& support) const;

  const PointStore& store_;
  BoxTree cells_;
  GridGeometry geometry_;
  double margin_;
  std::vector<Window> windows_;
  std::vector<Box> boxes_;
};

}  // namespace tinbench::terrain
