#pragma once

#include <functional>

#include "datasets/formats.hpp"
#include "datasets/io/input.hpp"

namespace tinbench {

/// Points from a text table, which decode_text() has been over. `file` is for messages.
/// A header with longitude and latitude sets crs.geographic, and nothing else of the system.
Dataset parse_table(std::string_view text, const std::string& file, const ReadOptions& options);

/// The same for a file that is read `size` bytes at a time, of which `start` are the first. They
/// must be enough to tell its columns by, and not be UTF-16 or UTF-32.
void parse_table_in_blocks(InputFile& input, std::string start, std::size_t size,
                           const std::string& file, const ReadOptions& options,
                           const std::function<void(Dataset&)>& take);

/// "x y z" rows, or comma-separated rows under a header for a name in .csv. Rows that were kept as
/// records are written as they were, with any changed height put in.
WriteNotes write_table(const Dataset& data, const std::string& path, const WriteOptions& options);

}  // namespace tinbench
