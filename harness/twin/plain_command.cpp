#include "harness/twin/plain_command.hpp"

#include "algorithms/core/errors.hpp"
#include "harness/plugin/external.hpp"
#include "platform/stopwatch.hpp"

namespace tinbench::twin {

Outcome run_plain_command(const std::string& line, const Limits& limits,
                          const std::vector<std::string>& profiler) {
  std::vector<std::string> words = split_words(line);
  if (words.empty()) throw InputError("cmd: needs a command");
  words[0] = find_program(words[0]);
  words.insert(words.begin(), profiler.begin(), profiler.end());
  const Stopwatch clock;
  Child child(words, {.memory_limit = limits.bytes, .is_silent = true});
  try {
    child.finish(deadline_after(limits.seconds));
  } catch (const ChildFailure& error) {
    return {error.timed_out ? reports::Status::timeout : reports::Status::crashed, error.what()};
  }
  return {reports::Status::ok, "", clock.seconds(), child.peak_bytes(), "whole process"};
}

}  // namespace tinbench::twin
