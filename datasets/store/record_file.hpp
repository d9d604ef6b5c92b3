#pragma once

#include <span>
#include <string>
#include <vector>

namespace tinbench {

/// A working file that is read and written at any offset. It is never mapped, so it does not count
/// as the process's memory. Any failure throws InputError.
class RecordFile {
 public:
  /// Opens the file, and creates it if it is missing.
  explicit RecordFile(std::string path);
  RecordFile(const RecordFile&) = delete;
  RecordFile& operator=(const RecordFile&) = delete;
  ~RecordFile();

  /// Reads `count` records, starting at record number `first`.
  template <class Record>
  [[nodiscard]] std::vector<Record> read(std::uint64_t first, std::size_t count) const {
    std::vector<Record> records(count);
    read_bytes(first * sizeof(Record), std::as_writable_bytes(std::span(records)));
    return records;
  }
  template <class Record>
  [[nodiscard]] std::vector<Record> read_all() const {
    return read<Record>(0, size() / sizeof(Record));
  }
  template <class Records>
  void write(std::uint64_t first, const Records& records) const {
    write_bytes(first * sizeof records[0], std::as_bytes(std::span(records)));
  }

  [[nodiscard]] std::uint64_t size() const;
  /// Flushes the file to disk.
  void sync() const;
  /// Takes a lock that ends with this process. False if another has it.
  [[nodiscard]] bool try_lock() const;

 private:
  void read_bytes(std::uint64_t offset, std::span<std::byte> bytes) const;
  void write_bytes(std::uint64_t offset, std::span<const std::byte> bytes) const;

  std::string path_;
  int descriptor_;
};

}  // namespace tinbench
