#pragma once

// Writing data. The format follows the extension, and files appear whole or not at all.

#include "datasets/formats.hpp"

namespace tinbench {

/// Throws InputError for a path that cannot take a mesh, so that a command can fail before its
/// work.
void check_mesh_name(const std::string& path);

/// Writes points, a mesh or shapes, whichever the format can hold. Returns notes for the user on
/// anything that was lost.
WriteNotes write_dataset(const Dataset& data, const std::string& path,
                         const WriteOptions& options = {});

}  // namespace tinbench
