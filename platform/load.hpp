#pragma once

#include "platform/stopwatch.hpp"

namespace tinbench {

/// Measures how much of the processors that this process may use goes to other programs, or to a
/// hypervisor's other guests. Children count as ours once they have been waited for.
class LoadWatch {
 public:
  LoadWatch();
  /// In cores, as a mean since it was made. NaN if that is too short a time to tell.
  [[nodiscard]] double others() const;

 private:
  Stopwatch clock_;
  double others_before_;
};

}  // namespace tinbench
