#pragma once

#include <optional>

#include "datasets/store/record_file.hpp"

namespace tinbench::terrain {

/// OUTPUT.parts: working files that outlive an interruption, so that the same job can resume.
class WorkFolder {
 public:
  /// Opens or creates the folder. Its files are kept only if `job` is the same, and the sources'
  /// files have not changed. Throws InputError if another run holds the folder, or something else
  /// has its name.
  WorkFolder(const std::string& output, std::string job, const std::vector<std::string>& sources);

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string file(const std::string& name) const { return path_ + "/" + name; }
  [[nodiscard]] bool has(const std::string& name) const;
  void remove() const;

 private:
  std::string path_;
  std::optional<RecordFile> lock_;
};

}  // namespace tinbench::terrain
