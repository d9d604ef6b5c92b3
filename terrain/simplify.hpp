#pragma once
// The `simplify` command: a TIN on fewer points.

#include "algorithms/reduce/adjust.hpp"
#include "algorithms/reduce/simplify.hpp"
#include "terrain/build_tin.hpp"
#include "terrain/methods/simplifiers.hpp"

namespace tinbench::terrain {

struct SimplifyRequest {
  std::vector<std::string> sources;
  LoadOptions load;
  SurfaceOptions surface;
  std::string method = default_spec;
  std::optional<double> max_error;
  std::size_t vertices = 0;                      ///< 0 sets no limit.
  std::string keep;                              ///< A file of points that must stay, or empty.
  std::string weights;                           ///< A file of x, y and weight, or empty.
  std::optional<simplify::Norm> diagonals_norm;  ///< Flip edges to lower this error.
  std::optional<simplify::Norm> heights_norm;    ///< Move vertices vertically to lower this error.
  std::string output;
  /// If set, it is called at the end with what was simplified, the vertices kept, and the data's
  /// name.
  std::function<void(const simplify::Source&, const simplify::Cloud&, std::size_t,
                     const std::string&)>
      inspect;
};

struct Simplified {
  std::size_t points;  ///< In the input.
  std::size_t vertices;
  std::size_t triangles;
  simplify::Fit fit;  ///< Over all the input's points.
};

/// Reads the sources, simplifies them, and writes the mesh.
Simplified simplify_surface(SimplifyRequest request);

/// Simplifies points in memory by the method that `spec` names. Throws InputError if two points
/// have the same position.
Mesh simplify_points(Points points, std::span<const double> heights, const std::string& spec,
                     const simplify::Goal& goal);

}  // namespace tinbench::terrain
