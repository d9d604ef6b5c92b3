#pragma once

// The one way out. Formats follow the extension, and files appear whole or not at all.

#include "datasets/formats.hpp"

namespace tinbench {

/// Refuses a name that cannot hold a mesh, so that a command can fail before its work.
void check_mesh_name(const std::string& path);

/// Writes points, a mesh or shapes, whichever the format can hold. Returns notes for the user on
/// anything that it could not.
WriteNotes write_dataset(const Dataset& data, const std::string& path,
                         const WriteOptions& options = {});

}  // namespace tinbench
