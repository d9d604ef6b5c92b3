#pragma once

#include <sys/types.h>

#include "datasets/io/input.hpp"
#include "datasets/las/header.hpp"

namespace tinbench::las {

/// Compresses a LAS file of ours, in a child process. `name` is for messages.
void compress(const std::string& from, const std::string& to, const std::string& name);

/// The point records of a LAZ file, decoded by the `lazrs` package in a child process.
class LazStream {
 public:
  /// Fields that the options do not need may be wrong.
  LazStream(const std::string& path, const Header& header, const ReadOptions& options);
  LazStream(const LazStream&) = delete;
  LazStream& operator=(const LazStream&) = delete;
  ~LazStream();

  [[nodiscard]] std::FILE* records() const { return records_.get(); }
  /// The decoder's error message, once the records have ended early.
  std::string failure();

 private:
  File records_{nullptr, std::fclose};
  File messages_{std::tmpfile(), std::fclose};
  pid_t child_ = -1;
};

}  // namespace tinbench::las
