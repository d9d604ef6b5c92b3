#pragma once

// Arrays as the text files that a command reads and writes.

#include "harness/family.hpp"

namespace tinbench {

/// Writes a row to a line, with numbers that read back exactly.
void write_array(const std::string& path, const Port& port, std::span<const std::byte> rows);

/// Parses a file into an answer. Lines "# seconds T" and "# setup T" go into `metrics`. `name` is
/// the file's placeholder. Throws MalformedOutput.
void parse_array(std::string_view text, std::string_view name, const OutputPort& port,
                 Answer& answer, std::map<std::string, double>& metrics);

/// What write_array() writes.
std::string array_as_text(const Port& port, std::span<const std::byte> rows);

}  // namespace tinbench
