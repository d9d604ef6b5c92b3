#pragma once
// The `clean` command: removing outliers, and smoothing heights.

#include "algorithms/reduce/clean.hpp"
#include "datasets/read_options.hpp"

namespace tinbench::terrain {

struct CleanRequest {
  std::vector<std::string> sources;
  ReadOptions read{.keep_records = true};
  std::vector<std::string> breaklines;
  clean::Screen screen;
  std::optional<clean::Filter> filter;  ///< If given, screening needs a tolerance to run too.
  std::string output;
  std::string removed = "-";  ///< Where the removed points are listed, as CSV.
};

void clean_points(const CleanRequest& request);

}  // namespace tinbench::terrain
