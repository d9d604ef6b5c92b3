#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tinbench {

/// The Python that has our packages: $TINBENCH_PYTHON, the build's own environment, or python3.
std::string python_interpreter();

/// The command that runs Python source text in that interpreter.
std::vector<std::string> python_script(std::string_view source);

}  // namespace tinbench
