#pragma once
// The `convert` command.

#include "datasets/dataset.hpp"

namespace tinbench::terrain {

struct ConvertRequest {
  std::vector<std::string> sources;
  ReadOptions read{.all_surfaces = true};
  std::optional<DuplicateRule> duplicates;  ///< Without a rule, repeated positions are kept.
  std::string output;
  bool binary = false;
  std::vector<std::string> points;  ///< If given, the source is a table of indices into these.
};

void convert(ConvertRequest request);

}  // namespace tinbench::terrain
