#pragma once
// The `triangulate` command, and its counterpart for arrays.

#include "harness/worker/worker.hpp"
#include "terrain/build_tin.hpp"

namespace tinbench::terrain {

struct TriangulateRequest {
  std::vector<std::string> sources;
  LoadOptions load;
  SurfaceOptions surface;
  std::string module = default_spec;  ///< Of the triangulate or the constrain family.
  Limits limits{.seconds = 600};      ///< A memory limit makes the default module stream.
  std::string output;
  std::string outline;  ///< Where to write the boundary, or empty.
  bool binary = false;
};

/// Whether the module runs in a worker process, under the limits.
bool runs_in_worker(const std::string& spec);

/// Writes the mesh, and returns the exit status: an outside module may be wrong or fail.
int write_triangulation(TriangulateRequest request);

/// The mesh, with twins, that an exact built-in module makes of points in memory.
Mesh triangulate_points(Points points, const std::string& spec, int threads);

}  // namespace tinbench::terrain
