// A stand-in for the CUDA runtime. It defines the runtime's own functions, takes every liberty that
// NVIDIA's documentation allows, and runs the kernels' PTX on the host's threads.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace stand_in {

/// A program takes the first two from $STAND_IN_GPUS (as "70,90") and $STAND_IN_FAIL.
struct Setup {
  std::vector<int> gpus{90};  ///< Their compute capabilities: 75 is 7.5.
  /// This call, of those that can run out of memory, does so. They count from 1.
  std::size_t failing_call = 0;
  std::size_t memory = std::size_t{1} << 30;
};

struct Report {
  std::size_t fallible_calls = 0;
  std::size_t launches = 0;
  std::vector<std::string> complaints;  ///< Broken rules, faults in kernels, and leaks.
};

/// Reports on all that happened since the last call, and starts afresh. A program that ends with a
/// complaint unreported prints it, and exits with status 70.
Report restart(const Setup& setup = {});

}  // namespace stand_in
