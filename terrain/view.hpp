#pragma once
// The `view` command: an interactive page of a surface or a mesh.

#include "harness/verify/mesh_check.hpp"
#include "terrain/build_tin.hpp"

namespace tinbench::terrain {

struct ViewRequest {
  std::vector<std::string> sources;
  LoadOptions load;
  SurfaceOptions surface;
  MeshCheckOptions check;  ///< The rules that a stored mesh is verified against.
  std::string output = "tinbench-view.html";
};

void write_viewer(ViewRequest request);

}  // namespace tinbench::terrain
