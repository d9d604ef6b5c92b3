#pragma once

#include <cstdint>

namespace tinbench {

/// Counts events in user space, in this thread and in the threads and processes that it starts
/// later, with Linux's performance counters.
class EventCounter {
 public:
  enum class Event { instructions, page_faults };

  explicit EventCounter(Event event);
  EventCounter(const EventCounter&) = delete;
  EventCounter& operator=(const EventCounter&) = delete;
  ~EventCounter();

  /// The events so far. 0 if the machine has no such counter, as most virtual ones do not for
  /// instructions, or if it has had to share the counter and so missed some.
  [[nodiscard]] std::uint64_t count() const;

 private:
  int descriptor_;
};

}  // namespace tinbench
