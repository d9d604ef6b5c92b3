#pragma once

#include <array>
#include <optional>
#include <vector>

#include "oracles/clock.hpp"
#include "platform/event_counter.hpp"
#include "platform/stopwatch.hpp"
#include "platform/timed_region.hpp"

namespace tinbench {

/// The clock of a run in a worker, and whatever else is measured between its start and its stop.
class Meter : public Clock {
 public:
  struct Options {
    bool watches_memory = false;
    bool is_profiled = false;
    bool reports_cpu = false;
    const EventCounter* instructions = nullptr;
  };
  explicit Meter(const Options& options) : options_(options) {}

  void restart() override;
  void stop() override;
  void start_setup() override { since_setup_.emplace(); }
  void start_queries() override;

  [[nodiscard]] const Stopwatch& watch() const { return watch_; }
  /// The seconds of set-up and of queries, if the module marked them.
  [[nodiscard]] std::optional<std::array<double, 2>> parts() const;
  /// Of all the process's threads.
  [[nodiscard]] double cpu_seconds() const { return cpu_seconds_; }
  /// How far resident memory grew, in bytes.
  [[nodiscard]] double growth() const { return growth_; }
  /// 0 if they were not counted.
  [[nodiscard]] std::uint64_t instructions() const { return instructions_; }

 private:
  Options options_;
  Stopwatch watch_;
  double cpu_before_ = 0;
  double cpu_seconds_ = 0;
  double resident_before_ = 0;
  double growth_ = 0;
  std::uint64_t instructions_before_ = 0;
  std::uint64_t instructions_ = 0;
  std::optional<Stopwatch> since_setup_;
  std::optional<Stopwatch> since_queries_;
};

}  // namespace tinbench
