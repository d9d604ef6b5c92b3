#pragma once

#include <cstdint>

namespace tinbench {

/// Work done by one run. Unlike times, these figures are the same on every machine.
struct Counters {
  std::uint64_t orientation_tests = 0;
  std::uint64_t circle_tests = 0;
  std::uint64_t exact_fallbacks = 0;  ///< Tests that floating point could not decide.
  std::uint64_t walk_steps = 0;       ///< Triangles visited while locating points.
  std::uint64_t flips = 0;
  std::uint64_t edges_replaced = 0;  ///< Edges built and later removed, by a flip or otherwise.
};

}  // namespace tinbench
