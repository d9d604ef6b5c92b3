#include "platform/event_counter.hpp"

#include <linux/perf_event.h>
#include <sys/syscall.h>
#include <unistd.h>

namespace tinbench {
namespace {

int open_counter(EventCounter::Event event) {
  perf_event_attr attributes{};
  attributes.size = sizeof attributes;
  if (event == EventCounter::Event::instructions) {
    attributes.type = PERF_TYPE_HARDWARE;
    attributes.config = PERF_COUNT_HW_INSTRUCTIONS;
  } else {
    attributes.type = PERF_TYPE_SOFTWARE;
    attributes.config = PERF_COUNT_SW_PAGE_FAULTS;
  }
  attributes.read_format = PERF_FORMAT_TOTAL_TIME_ENABLED | PERF_FORMAT_TOTAL_TIME_RUNNING;
  attributes.inherit = attributes.exclude_kernel = attributes.exclude_hv = 1;
  return static_cast<int>(
      syscall(SYS_perf_event_open, &attributes, 0, -1, -1, PERF_FLAG_FD_CLOEXEC));
}

}  // namespace

EventCounter::EventCounter(Event event) : descriptor_(open_counter(event)) {}

EventCounter::~EventCounter() {
  if (descriptor_ >= 0) close(descriptor_);
}

std::uint64_t EventCounter::count() const {
  struct {
    std::uint64_t events, time_enabled, time_running;
  } reading{};
  const bool is_whole = read(descriptor_, &reading, sizeof reading) == sizeof reading &&
                        reading.time_running == reading.time_enabled;
  return is_whole ? reading.events : 0;
}

}  // namespace tinbench
