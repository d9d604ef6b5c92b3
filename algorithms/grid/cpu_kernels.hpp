#pragma once

#include "algorithms/grid/device.hpp"

namespace tinbench::terranni {

/// Does the work of all of a kernel's threads, with the same result, in vector instructions.
void run_on_cpu(const AnyKernel& kernel, unsigned threads);

}  // namespace tinbench::terranni
