#pragma once
// The `reproduce` command.

#include "terrain/reporting/publish.hpp"

namespace tinbench {

/// A sentence for each verdict, and each figure that is no time or size in memory, that differs.
std::vector<std::string> differences(const reports::Results& before, const reports::Results& after);

/// Runs the command of stored results again, into `folder`, and says what changed. Throws
/// InputError.
Reply reproduce_results(std::string path, const std::string& folder);

}  // namespace tinbench
