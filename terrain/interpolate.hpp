#pragma once
// The `interpolate` command.

#include "terrain/build_tin.hpp"

namespace tinbench::terrain {

struct InterpolateRequest {
  std::vector<std::string> sources;
  LoadOptions load;
  SurfaceOptions surface;
  std::string method;   ///< Empty chooses by the kind of input.
  std::string queries;  ///< A file of positions in the surface's CRS.
  bool extrapolate = false;
  bool gradient = false;  ///< Also write dz/dx and dz/dy.
  bool details = false;   ///< Write a regression's errors and coefficients.
  std::string output = "-";
  bool keep_columns = false;  ///< Write CSV, with a header and the other columns of the queries.
};

/// Writes a row of "x y z" for each query.
void write_heights(const InterpolateRequest& request);

}  // namespace tinbench::terrain
