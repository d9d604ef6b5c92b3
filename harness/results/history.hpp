#pragma once
// A history is a file with one line of JSON for each twin run.

#include "reports/results.hpp"

namespace tinbench {

/// Adds a run as one line of JSON. Safe against a kill at any moment, and against other writers.
void append_to_history(const std::string& path, const reports::Results& results);

/// Reads every complete line. Damaged lines are logged and skipped.
std::vector<reports::Results> read_history(const std::string& path);

}  // namespace tinbench
