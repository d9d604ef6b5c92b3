#pragma once
// Registered and outside modules, as the triangulators of a user's data.

#include "harness/worker/worker.hpp"
#include "terrain/triangulate.hpp"

namespace tinbench {

/// Whether the module runs in a worker process, under the limits.
bool runs_in_worker(const std::string& spec);

/// For a module of the triangulate or the constrain family. Its runs may throw ModuleFailure.
terrain::Triangulator triangulator_for(const std::string& spec, const Limits& limits);

/// The mesh, with twins, that an exact built-in module makes of points in memory.
Mesh triangulate_points(Points points, const std::string& spec, int threads);

}  // namespace tinbench
