#pragma once
// The `triangulate` command.

#include "algorithms/triangulate/streaming.hpp"
#include "terrain/build_tin.hpp"
#include "terrain/regrid.hpp"

namespace tinbench::terrain {

/// How plain points are triangulated. As it stands, it is the library's default.
struct Triangulator {
  std::string name;
  /// Empty for the default. The mesh need have no twins.
  std::function<Mesh(const Dataset&, int threads)> run;
  /// If set, the mesh is written without holding all the points. 0 leaves a figure to the command.
  std::optional<streaming::Options> streaming;
  bool is_spatial = false;  ///< It works on x, y and z, so points with equal x and y stay.
  /// If set, the user has asked for constrained triangulation by this method.
  std::optional<SegmentOptions::Method> constrainer;
};

struct TriangulateRequest {
  std::vector<std::string> sources;
  LoadOptions load;
  Regridding regridding;
  SurfaceOptions surface;
  Triangulator triangulator;
  std::size_t memory = 0;  ///< A limit in bytes makes the default triangulator stream.
  std::string output;
  std::string outline;  ///< Where to write the boundary, or empty.
  bool binary = false;
};

void write_triangulation(TriangulateRequest request);

}  // namespace tinbench::terrain
