#pragma once

#include "algorithms/grid/terranni.hpp"

namespace tinbench {

struct GpuCheck {
  std::size_t values = 0;
  std::size_t different = 0;  ///< In any bit.
  double cpu_seconds = 0;     ///< The median of a few runs, in turns.
  double gpu_seconds = 0;
  std::string gpu;  ///< Its model, number and driver.
};

/// Runs TerraNNI on the GPU and on the CPU. Throws NotApplicable if the GPU cannot be used.
GpuCheck check_gpu(const terranni::Problem& problem, const terranni::Model& model,
                   terranni::Plan plan);

}  // namespace tinbench
