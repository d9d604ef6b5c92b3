#pragma once
// Incremental Delaunay triangulation in plain code, with each choice as an independent option. It
// is for measuring what one choice does; the other modules are faster.

#include "algorithms/core/counters.hpp"
#include "algorithms/core/mesh.hpp"
#include "algorithms/core/sites.hpp"

namespace tinbench::incremental {

enum class Update {
  flip,    ///< Split a triangle, then flip edges (Lawson 1977).
  cavity,  ///< Remove the triangles in conflict, and join the rim (Bowyer 1981; Watson 1981).
};

/// The first three are as Devillers, Pion and Teillaud (2002) define them.
enum class Walk {
  stochastic,
  straight,
  visibility,
  jump,  ///< Stochastic, from the nearest of n^(1/3) vertices (Mücke, Saias and Zhu 1999).
};

enum class Arithmetic {
  doubles,     ///< Inexact: the rounded determinant's sign.
  thresholds,  ///< Inexact: tolerances from the points' spacing (Lucas 2018, 2.2.9).
  filtered,    ///< Exact arithmetic only where an error bound leaves the sign open.
  exact,       ///< Exact arithmetic in every test.
};

enum class Frame {
  ghost,           ///< A vertex at infinity.
  super_triangle,  ///< Inexact: three far vertices (Bourke 1989), which can cost hull triangles.
};

struct Options {
  Order order = Order::brio;
  Update update = Update::flip;
  Walk walk = Walk::stochastic;
  Arithmetic kernel = Arithmetic::filtered;
  Frame frame = Frame::ghost;
  Counters* counters = nullptr;

  /// Whether the result is always the Delaunay triangulation.
  [[nodiscard]] bool is_exact() const {
    return frame == Frame::ghost && (kernel == Arithmetic::filtered || kernel == Arithmetic::exact);
  }
};

/// Ends on any valid input. Unless options.is_exact(), the mesh may lack points or triangles,
/// overlap itself, or not be Delaunay.
Mesh triangulate(Points points, const Options& options = {});

}  // namespace tinbench::incremental
