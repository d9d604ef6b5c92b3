#include "platform/python.hpp"

#include <unistd.h>
#include <cstdlib>

namespace tinbench {

std::string python_interpreter() {
  if (const char* chosen = std::getenv("TINBENCH_PYTHON")) return chosen;
  return access(TINBENCH_BUILD_PYTHON, X_OK) == 0 ? TINBENCH_BUILD_PYTHON : "python3";
}

std::vector<std::string> python_script(std::string_view source) {
  // The first line keeps modules in the current folder from standing in for real ones.
  return {python_interpreter(), "-c", "import sys; del sys.path[0]\n" + std::string(source)};
}

}  // namespace tinbench
