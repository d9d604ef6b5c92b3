#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace tinbench {

/// Throws InputError as "file: cause", or "file:line: cause".
[[noreturn]] void refuse(std::string_view file, std::string_view cause);
[[noreturn]] void refuse(std::string_view file, std::size_t line, std::string_view cause);

/// What the last failed system call said.
std::string system_error_text();

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// Opens a file for reading, or refuses it.
File open_file(const std::string& path);

/// All of a file, or of standard input for "-", with gzip undone.
std::string read_bytes(const std::string& path);

/// Undoes UTF-16 and UTF-32, with or without a byte-order mark, and turns every line end into \n.
/// Other encodings pass through: digits and separators are the same in all of them.
std::string decode_text(std::string bytes, std::string_view file);

inline std::string read_text(const std::string& path) {
  return decode_text(read_bytes(path), path);
}

/// In lower case with its dot, not counting a final ".gz".
std::string extension_of(std::string_view path);

}  // namespace tinbench
