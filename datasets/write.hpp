#pragma once

// Writing data. The format follows the extension, and files appear whole or not at all.

#include "datasets/formats.hpp"

namespace tinbench {

/// Throws InputError for a path that cannot take a mesh, so that a command can fail before its
/// work.
void check_mesh_name(const std::string& path);

/// The same for a path that can take no dataset at all.
void check_dataset_name(const std::string& path);

/// The input's columns, fields or bands that writing to this path would drop.
std::vector<std::string> attributes_lost(const Dataset& data, const std::string& path);

/// Lets `path` be written although it is one of the `sources` of `data`, if that loses nothing that
/// the user did not ask to lose. Throws InputError for an input that must stay.
void permit_rewrite(const Dataset& data, const std::vector<std::string>& sources,
                    const std::string& path);

/// Writes points, a mesh or shapes, whichever the format can hold. Returns notes for the user on
/// anything that was lost. A CRS that the format cannot hold goes into FILE.prj.
WriteNotes write_dataset(const Dataset& data, const std::string& path,
                         const WriteOptions& options = {});

}  // namespace tinbench
