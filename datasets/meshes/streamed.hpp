#pragma once

#include "datasets/meshes/mesh_formats.hpp"

namespace tinbench {

/// Whether the path's format has a streamed writer, and the file is seekable if that needs it.
bool can_stream_mesh(const std::string& path);

/// Writes a mesh that is never in memory.
void write_streamed_mesh(const StreamedMesh& mesh, const std::string& path, bool binary);

}  // namespace tinbench
