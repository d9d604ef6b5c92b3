#pragma once

#include <map>
#include <string>

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench {

/// Angles in degrees, areas, edge lengths, total edge weight and vertex degrees (Lucas
/// 2018, 3.3.1), by name. Requires: `mesh.twin` is filled in.
std::map<std::string, double> mesh_statistics(const Mesh& mesh, Points points);

}  // namespace tinbench
