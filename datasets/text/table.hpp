#pragma once

#include <functional>

#include "datasets/formats.hpp"
#include "datasets/io/input.hpp"

namespace tinbench {

/// Parses points from a text table that has been through decode_text(). `file` is for messages.
/// A header with longitude and latitude sets crs.geographic, and one with units sets those. A
/// height that a row leaves blank is NaN.
Dataset parse_table(std::string_view text, const std::string& file, const ReadOptions& options);

/// Parses a table `size` bytes at a time. `start` is the first block, already read. It must be long
/// enough to detect the columns, and not be UTF-16 or UTF-32.
void parse_table_in_blocks(InputFile& input, std::string start, std::size_t size,
                           const std::string& file, const ReadOptions& options,
                           const std::function<void(Dataset&)>& take);

/// Writes "x y z" rows, or comma-separated rows under a header for a name in .csv. Rows that were
/// kept as records are written as they were, with any changed height put in.
WriteNotes write_table(const Dataset& data, const std::string& path, const WriteOptions& options);

}  // namespace tinbench
