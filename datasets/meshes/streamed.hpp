#pragma once

#include "datasets/meshes/mesh_formats.hpp"

namespace tinbench {

/// Whether the name ends in .ply, .off, .obj or .tin, and the file can be gone back to if need be.
bool can_stream_mesh(const std::string& path);

/// Writes a mesh that is never in memory.
void write_streamed_mesh(const StreamedMesh& mesh, const std::string& path, bool binary);

}  // namespace tinbench
