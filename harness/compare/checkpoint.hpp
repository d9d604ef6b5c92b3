#pragma once

#include "reports/results.hpp"

namespace tinbench {

/// What a study has finished so far, kept in its output folder until it ends.
class Checkpoint {
 public:
  explicit Checkpoint(const std::string& folder) : path_(folder + "/unfinished.json") {}

  /// Takes over the cells of an earlier run with the same command, inputs, build and machine, and
  /// returns how many sources of data they cover.
  std::size_t resume(reports::Results& results) const;
  void save(reports::Results results, std::size_t sources) const;
  void remove() const;

 private:
  std::string path_;
};

}  // namespace tinbench
