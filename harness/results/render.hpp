#pragma once

#include <string>
#include <vector>

namespace tinbench {

/// Renders saved results, merged if there are several, or a history. `output` is a folder or a file
/// whose extension chooses the form; empty puts it beside the first input.
void render_saved(std::vector<std::string> paths, std::string output);

}  // namespace tinbench
