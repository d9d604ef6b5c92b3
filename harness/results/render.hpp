#pragma once

#include <string>
#include <vector>
#include "terrain/reporting/publish.hpp"

namespace tinbench {

/// Renders saved results, merged if there are several, or a history. `output` is a folder or a file
/// whose extension chooses the form; empty puts it beside the first input.
Reply render_saved(std::vector<std::string> paths, std::string output);

}  // namespace tinbench
