#pragma once

#include "datasets/dataset.hpp"
#include "datasets/read_options.hpp"
#include "oracles/violation.hpp"

namespace tinbench {

struct MeshCheckOptions {
  std::vector<std::string> points;
  std::vector<std::string> breaklines;
  bool partial = false;
  bool any_edges = false;
  bool added_points = false;
  ReadOptions read;
};

struct MeshCheck {
  /// The points that violations refer to: the mesh's vertices, then any other given points.
  std::vector<Point> points;
  Violations violations;
};

/// Verifies a mesh file, against the points and lines that it was made from if those are given.
/// Its own stored segments count too.
MeshCheck check_mesh(Dataset mesh, const MeshCheckOptions& options);

}  // namespace tinbench
