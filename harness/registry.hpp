#pragma once

#include "harness/module.hpp"

namespace tinbench {

/// Every family and its modules. The command line, the tests and the benchmarks all read this.
const std::vector<Family>& families();

}  // namespace tinbench
