#pragma once

// How well a TIN fits a cloud of points, and making it fit better without new vertices.
// The mesh indexes the cloud's points and has twins; points outside it are ignored.

#include "algorithms/core/point.hpp"
#include "algorithms/core/segment.hpp"

namespace tinbench::simplify {

struct Cloud {
  Points points;
  std::span<const double> heights;
  std::span<const double> weights;  ///< Positive, or empty for equal weights.
};

/// Statistics of the vertical residuals: weighted root mean square, weighted mean absolute
/// deviation, and maximum.
struct Fit {
  double rms = 0;
  double asd = 0;
  double max = 0;
};

enum class Norm { rms, asd };

/// Measures the residuals. `surface` has the TIN's height at each of the cloud's points that is a
/// vertex.
Fit measure_fit(const Mesh& mesh, std::span<const double> surface, const Cloud& cloud);

/// Changes the heights in `surface` of all vertices not `held`, to minimise the norm (Witzgall
/// 2004, 4.2): by conjugate gradients, reweighted for ASD.
void adjust_heights(const Mesh& mesh, std::span<double> surface, const Cloud& cloud, Norm norm,
                    std::span<const VertexId> held = {});

/// Flips diagonals other than breaklines while that lowers the norm, best gain first (4.3).
/// Returns the number of flips.
std::size_t adjust_diagonals(Mesh& mesh, std::span<const double> surface, const Cloud& cloud,
                             Norm norm, std::span<const Segment> breaklines = {});

}  // namespace tinbench::simplify
