#pragma once

#include <functional>
#include <string>
#include <vector>

namespace tinbench::terrain {

/// Runs `work`, which processes the sources out of core. If that throws NotApplicable, or a source
/// is a pipe, logs a warning and returns false, so that the caller can work in memory instead.
bool try_out_of_core(const std::vector<std::string>& sources, const std::function<void()>& work);

}  // namespace tinbench::terrain
