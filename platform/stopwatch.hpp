#pragma once

#include <chrono>

namespace tinbench {

/// Measures from the last restart() to the first stop() after it.
class Stopwatch {
 public:
  void restart() {
    running_ = true;
    start_ = Time::now();
  }
  void stop() {
    if (running_) end_ = Time::now();
    running_ = false;
  }

  [[nodiscard]] bool is_running() const { return running_; }
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>((running_ ? Time::now() : end_) - start_).count();
  }

  /// When it started, in seconds of CLOCK_MONOTONIC.
  [[nodiscard]] double start() const {
    return std::chrono::duration<double>(start_.time_since_epoch()).count();
  }

 private:
  using Time = std::chrono::steady_clock;
  bool running_ = true;
  Time::time_point start_ = Time::now();
  Time::time_point end_;
};

}  // namespace tinbench
