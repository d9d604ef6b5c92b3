#pragma once

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench::locate {

/// A uniform grid that names a half-edge near any position, as the start of a walk.
class GridIndex {
 public:
  GridIndex(const Mesh& mesh, Points points);

  /// A half-edge near p. Requires: the mesh has a triangle.
  [[nodiscard]] HalfedgeId near(Point p) const { return starts_[cell(p)]; }

 private:
  [[nodiscard]] std::size_t cell(Point p) const;

  Box box_;
  Point scale_{0, 0};
  std::size_t columns_ = 1;
  std::size_t rows_ = 1;
  Buffer<HalfedgeId> starts_;
};

}  // namespace tinbench::locate
