#pragma once

// Outputs appear whole or not at all: each is written beside its place, then renamed.
// What a killed run leaves there is cleared by the next that writes the same name.

#include <fmt/format.h>

#include <bit>
#include <span>
#include <string>
#include <string_view>

struct gzFile_s;

namespace tinbench {

/// A new folder that is deleted with the object.
class ScratchFolder {
 public:
  /// Creates it in the temporary folder.
  ScratchFolder();
  /// Creates it, hidden, beside `target`.
  explicit ScratchFolder(const std::string& target);
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] const std::string& path() const { return path_; }
  /// Flushes its files to disk, and moves them out into the folder above.
  void publish() const;

 private:
  std::string path_;
  int lock_;
};

/// A buffered file that takes its name only at commit(). "-" is standard output, and a name that
/// ends in .gz is compressed. Any failure throws InputError and leaves the old file as it was.
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void write(std::string_view bytes);

  template <class... Values>
  void print(fmt::format_string<Values...> format, Values&&... values) {
    print_arguments(format, fmt::make_format_args(values...));
  }

  /// Writes the bytes of a value or an array, little-endian.
  template <class T>
  void put(const T& value) {
    write({reinterpret_cast<const char*>(&value), sizeof value});
  }
  template <class T>
  void put_all(std::span<const T> values) {
    write({reinterpret_cast<const char*>(values.data()), values.size_bytes()});
  }

  /// Overwrites bytes written earlier. Requires: a plain file.
  void patch(std::size_t offset, std::string_view bytes);

  /// Writes out the buffer, so that a full disk shows before any of several files is committed.
  void flush();
  void commit();

 private:
  static_assert(std::endian::native == std::endian::little);
  static constexpr std::size_t buffer_size = 1 << 18;
  /// Out of line, since fmt's formatter takes seconds to compile.
  void print_arguments(fmt::string_view format, fmt::format_args arguments);
  void send(std::string_view bytes);
  [[noreturn]] void fail() const;

  std::string path_;
  std::string temporary_;  ///< Empty when writing straight to a device or pipe.
  int descriptor_ = -1;
  gzFile_s* compressor_ = nullptr;
  fmt::memory_buffer buffer_;
};

void write_file(const std::string& path, std::string_view bytes);

/// Makes the folder and its parents if need be, and checks that it takes files.
void make_folder(const std::string& path);

}  // namespace tinbench
