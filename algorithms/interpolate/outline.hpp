#pragma once

#include <array>
#include <vector>

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench {

/// A mesh's boundary, indexed by y, to tell quickly which parts of a row it covers.
class Outline {
 public:
  struct Stretch {
    double low;
    double high;
  };

  Outline(const Mesh& mesh, Points points);

  /// Disjoint stretches of x, in order, that hold all of the mesh between two values of y, and all
  /// that is within `margin` of it.
  void cover(Stretch ys, double margin, std::vector<Stretch>& xs) const;

  /// True only if p is on the mesh, by the exact crossing number. It may be false for a point on
  /// the boundary, or level with a crowded part of it.
  [[nodiscard]] bool surely_holds(Point p) const;

 private:
  [[nodiscard]] std::size_t band_of(double y) const;

  Stretch ys_{Box::infinity, -Box::infinity};
  double scale_ = 0;
  std::vector<std::size_t> starts_;
  std::vector<std::array<Point, 2>> edges_;  ///< By band, each with its lower end first.
};

}  // namespace tinbench
