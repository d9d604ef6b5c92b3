#pragma once

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

struct gzFile_s;

namespace tinbench {

/// Throws InputError as "file: cause", or "file:line: cause".
[[noreturn]] void throw_input_error(std::string_view file, std::string_view cause);
[[noreturn]] void throw_input_error(std::string_view file, std::size_t line,
                                    std::string_view cause);

/// The message for the current errno.
std::string system_error_text();

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// Opens a file for reading, or throws InputError.
File open_file(const std::string& path);

/// The paths that open_file() has opened so far in this process.
std::vector<std::string> opened_files();

/// Reads a file, or standard input for "-", and decompresses gzip.
class InputFile {
 public:
  explicit InputFile(std::string path);

  /// Appends up to `size` bytes; false if the file ended first.
  bool read(std::string& bytes, std::size_t size);
  void read_rest(std::string& bytes);

 private:
  std::string path_;
  std::size_t stored_size_ = 0;
  std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> stream_;
};

/// Reads a whole file through InputFile.
std::string read_bytes(const std::string& path);

/// Converts UTF-16 and UTF-32, with or without a byte-order mark, to single bytes, and turns every
/// line end into \n. Other encodings pass through: digits and separators are the same in all of
/// them.
std::string decode_text(std::string bytes, std::string_view file);

inline std::string read_text(const std::string& path) {
  return decode_text(read_bytes(path), path);
}

/// The extension in lower case with its dot, not counting a final ".gz".
std::string extension_of(std::string_view path);

}  // namespace tinbench
