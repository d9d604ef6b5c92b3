#include "harness/worker/meter.hpp"

#include <malloc.h>

#include <algorithm>
#include <ctime>

#include "platform/memory.hpp"

namespace tinbench {

namespace {

double process_cpu_seconds() {
  timespec time{};
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

}  // namespace

void Meter::restart() {
  if (options_.watches_memory) {
    malloc_trim(0);
    Memory::reset_peak(getpid());
    resident_before_ = Memory::of(getpid()).now;
  }
  cpu_before_ = process_cpu_seconds();
  if (options_.instructions != nullptr) instructions_before_ = options_.instructions->count();
  if (options_.is_profiled) mark_start();
  watch_.restart();
}

void Meter::stop() {
  if (!watch_.is_running()) return;
  watch_.stop();
  if (since_queries_) since_queries_->stop();
  if (options_.is_profiled) mark_stop();
  if (options_.instructions != nullptr) {
    const std::uint64_t now = options_.instructions->count();
    instructions_ = now == 0 || instructions_before_ == 0 ? 0 : now - instructions_before_;
  }
  cpu_seconds_ = process_cpu_seconds() - cpu_before_;
  if (options_.watches_memory)
    growth_ = std::max(0.0, Memory::of(getpid()).peak - resident_before_);
}

void Meter::start_queries() {
  if (since_setup_) since_setup_->stop();
  since_queries_.emplace();
}

std::optional<std::array<double, 2>> Meter::parts() const {
  if (!since_setup_ || !since_queries_) return std::nullopt;
  return std::array{since_setup_->seconds(), since_queries_->seconds()};
}

}  // namespace tinbench
