// The worker's side of Clang's SanitizerCoverage. The program exports the callbacks that a plug-in
// built with -fsanitize=fuzzer-no-link needs, so that it loads without libFuzzer.
#pragma once

#include <cstdint>
#include <vector>

namespace tinbench {

struct Coverage {
  std::vector<std::uint8_t> counters;  ///< How often each edge of the code was taken, modulo 256.
  std::vector<std::int64_t> compared;  ///< Some of the constants that integers were compared with.
};

/// What has run since the last call.
Coverage take_coverage();

}  // namespace tinbench
