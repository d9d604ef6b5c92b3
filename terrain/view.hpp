#pragma once
// The `view` command: an interactive page of a surface or a mesh.

#include "oracles/violation.hpp"
#include "terrain/build_tin.hpp"

namespace tinbench::terrain {

struct ViewRequest {
  std::vector<std::string> sources;
  LoadOptions load;
  SurfaceOptions surface;
  std::function<Violations(const Dataset&)> check;  ///< Verifies a stored mesh.
  std::string output = "tinbench-view.html";
};

/// Returns whether a stored mesh was verified.
bool write_viewer(ViewRequest request);

}  // namespace tinbench::terrain
