#pragma once

#include "algorithms/core/mesh.hpp"
#include "oracles/local_fits.hpp"

namespace tinbench::oracle {

/// The Clough-Tocher surface as docs/surfaces.md defines it. It solves the conditions on the three
/// cubics as a linear system, where the module has formulas for them.
class CubicElements {
 public:
  CubicElements(const Mesh& delaunay, Points points, std::span<const double> heights);
  /// Requires: the triangle holds p.
  Expected at(TriangleId t, Point p);

 private:
  struct Gradient {
    long double x = no_value;
    long double y = no_value;
    double tolerance = 0;
  };
  [[nodiscard]] Gradient gradient_at(VertexId v) const;

  const Mesh& mesh_;
  Points points_;
  std::span<const double> heights_;
  std::vector<std::vector<HalfedgeId>> leaving_;
};

}  // namespace tinbench::oracle
