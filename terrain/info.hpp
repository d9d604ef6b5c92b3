#pragma once
// The `info` command.

#include "datasets/read_options.hpp"

namespace tinbench::terrain {

/// Reads the sources as one dataset, and returns its facts as names and JSON values.
std::vector<std::pair<std::string, std::string>> facts_about(
    const std::vector<std::string>& sources, const ReadOptions& options);

}  // namespace tinbench::terrain
