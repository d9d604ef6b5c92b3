#pragma once

#include <sys/types.h>

namespace tinbench {

/// A process's resident memory in bytes, without the pages of its program.
struct Memory {
  double now = 0;
  double peak = 0;

  static Memory of(pid_t process);
  /// Makes the peak start again from now.
  static void reset_peak(pid_t process);
};

}  // namespace tinbench
