#pragma once

// Surface methods. Each reads a Terrain, which must outlive it, and gives no value outside it.

#include <map>
#include <memory>
#include <string>

#include "algorithms/interpolate/derivatives.hpp"
#include "algorithms/interpolate/scan.hpp"

namespace tinbench {

/// A method's own estimate of its error at one place.
struct Uncertainty {
  double standard_error = no_value;
  double prediction_interval =
      no_value;  ///< The half-width that holds a new height 19 times in 20.
};

/// Named numbers.
using Figures = std::map<std::string, double>;

class Interpolator {
 public:
  virtual ~Interpolator() = default;
  /// Evaluates the surface at each query. It is quickest when successive queries are close.
  /// Gradients may be left out unless asked for. Safe from many threads.
  virtual void sample(Points queries, std::span<Sample> out, bool gradients) const = 0;

  /// First and second derivatives. False, with `out` untouched, for a method that has no formula
  /// for them.
  [[nodiscard]] virtual bool derivatives(Points /*queries*/, std::span<Derivatives> /*out*/) const {
    return false;
  }
  /// NaN for a method that has none.
  virtual void uncertainty(Points /*queries*/, std::span<Uncertainty> out) const {
    std::ranges::fill(out, Uncertainty());
  }
  /// What it has fitted, and counted in its queries so far.
  [[nodiscard]] virtual Figures figures() const { return {}; }

  // A method may also tell what makes grids quicker.

  struct Domain {
    const Terrain* terrain = nullptr;  ///< If given, the method has no value outside it,
    bool goes_beyond = false;          ///< unless it extrapolates.
  };
  [[nodiscard]] virtual Domain domain() const { return {}; }
  /// Requires: domain() has a terrain.
  [[nodiscard]] virtual std::unique_ptr<Scanner> scanner() const { return nullptr; }
};

using AnyInterpolator = std::unique_ptr<Interpolator>;

/// Evaluates a method at all the queries, in parallel. The result does not depend on `threads`.
Buffer<Sample> interpolate(const Interpolator& method, Points queries, int threads = 1,
                           bool gradients = false);

/// Like interpolate(), but returns only the heights. It is several times as quick for the nodes of
/// a regular grid, in any order.
Buffer<double> interpolate_values(const Interpolator& method, Points queries, int threads = 1);

/// Linear interpolation within each triangle (Herva 2009, 5.8).
AnyInterpolator facet_interpolator(const Terrain& terrain);

struct InverseDistanceOptions {
  std::size_t neighbours = 7;  ///< At most this many; 1 gives the nearest point's height.
  double radius = Box::infinity;
  double power = 2;
  bool extrapolate = false;
};
AnyInterpolator inverse_distance_interpolator(const Terrain& terrain,
                                              const InverseDistanceOptions& options = {});

enum class GridForm { tin, bilinear, cell };
/// Heights on a regular grid, read as two triangles a cell, bilinearly, or as the nearest node's
/// (Herva 2009, 2.3). With `cell` 0, points already on a grid are used as they are, and other
/// points are resampled at their spacing.
AnyInterpolator grid_interpolator(const Terrain& terrain, GridForm form, double cell = 0);

/// Sibson's interpolation; or his smooth form, which also uses a gradient fitted at each vertex.
/// Neither reaches across a breakline.
AnyInterpolator natural_neighbor_interpolator(const Terrain& terrain, bool smooth = false);

/// The Clough-Tocher element: three cubics in each triangle, with a continuous slope, from a
/// gradient fitted at each vertex. It does not reach across a breakline.
AnyInterpolator clough_tocher_interpolator(const Terrain& terrain);

/// Wraps a method so that it gives the nearest vertex's height wherever `inner` has no value.
AnyInterpolator extrapolating(const Terrain& terrain, AnyInterpolator inner);

/// Calls value(location, query) for the queries inside the terrain.
template <class Value>
void sample_inside(const Terrain& terrain, Points queries, std::span<Sample> out, bool everywhere,
                   const Value& value) {
  HalfedgeId hint = 0;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const Terrain::Location at =
        everywhere ? Terrain::Location{0} : terrain.locate(queries[i], hint);
    out[i] = at.edge != none ? value(at, queries[i]) : Sample{};
  }
}

}  // namespace tinbench
