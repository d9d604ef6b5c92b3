#include "harness/compare/gpu_check.hpp"

#include <bit>

#include "harness/statistics/statistics.hpp"
#include "platform/stopwatch.hpp"

namespace tinbench {

GpuCheck check_gpu(const terranni::Problem& problem, const terranni::Model& model,
                   terranni::Plan plan) {
  using Backend = terranni::Plan::Backend;
  constexpr int rounds = 3;
  const auto timed = [&](Backend backend, std::vector<double>& seconds) {
    plan.backend = backend;
    const Stopwatch clock;
    std::vector<Raster> slices = terranni::grid(problem, model, plan);
    seconds.push_back(clock.seconds());
    return slices;
  };
  GpuCheck check;
  plan.ran_on = [&](const std::string& gpu) { check.gpu = gpu; };
  std::vector<double> on_gpu;
  std::vector<double> on_cpu;
  for (int round = 0; round < rounds; ++round) {
    const std::vector<Raster> given = timed(Backend::cuda, on_gpu);
    const std::vector<Raster> expected = timed(Backend::cpu, on_cpu);
    std::size_t different = 0;
    for (std::size_t slice = 0; slice < given.size(); ++slice) {
      for (std::size_t i = 0; i < given[slice].values.size(); ++i)
        different += std::bit_cast<std::uint64_t>(given[slice].values[i]) !=
                             std::bit_cast<std::uint64_t>(expected[slice].values[i])
                         ? 1
                         : 0;
    }
    check.values = given.size() * problem.lattice.size();
    check.different = std::max(check.different, different);
  }
  check.gpu_seconds = median(on_gpu);
  check.cpu_seconds = median(on_cpu);
  return check;
}

}  // namespace tinbench
