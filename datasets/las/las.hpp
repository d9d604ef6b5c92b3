#pragma once

#include <functional>

#include "datasets/formats.hpp"

namespace tinbench {

/// Reads LAS, LAZ or COPC in blocks of at most `block_size` points, of which there is at least one.
/// Applies the options' class, return, withheld and frame filters. Bounds in the header are
/// ignored.
void read_las_blocks(const std::string& path, const ReadOptions& options, std::size_t block_size,
                     const std::function<void(Dataset&)>& take);

Dataset read_las(const std::string& path, const ReadOptions& options);

/// The number of points, by the header.
std::uint64_t count_las_points(const std::string& path);

/// Points that were kept as LAS records are written with all their attributes. Others are written
/// as LAS 1.4, on the coarsest decimal scale that holds them; if none does, the result is a note
/// on how far they moved.
WriteNotes write_las(const Dataset& data, const std::string& path, const WriteOptions& options);
/// Writes the same, compressed by the `lazrs` package in a child process.
WriteNotes write_laz(const Dataset& data, const std::string& path, const WriteOptions& options);

}  // namespace tinbench
