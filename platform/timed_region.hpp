#pragma once

// How a process shows a profiler which part of its work is on the clock.

#include <unistd.h>

#include <array>
#include <cstdio>

namespace tinbench {

/// A stretch on the clock, in seconds of CLOCK_MONOTONIC. `perf` stamps its samples alike.
struct TimedRegion {
  double start;
  double end;
};

// Callgrind can cut its profile wherever a named function is entered. These two of the C library
// serve as marks, since they do nothing, no algorithm calls them, they keep their symbols in a
// stripped program, and Python can call them too.

inline constexpr const char* start_mark = "ctermid";
inline constexpr const char* stop_mark = "getsid";

inline void mark_start() {
  std::array<char, L_ctermid> name{};
  ctermid(name.data());
}
inline void mark_stop() { getsid(0); }

}  // namespace tinbench
