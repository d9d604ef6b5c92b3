#pragma once
// The `info` command.

#include "datasets/read_options.hpp"
#include "reports/json.hpp"

namespace tinbench::terrain {

/// Reads the sources as one dataset, and returns its facts by name.
reports::OrderedJson facts_about(const std::vector<std::string>& sources,
                                 const ReadOptions& options);

}  // namespace tinbench::terrain
