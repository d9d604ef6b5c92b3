#pragma once

#include <sys/types.h>

#include <chrono>
#include <stdexcept>
#include <string>
#include <vector>
#include "platform/errors.hpp"

namespace tinbench {

using Deadline = std::chrono::steady_clock::time_point;
Deadline deadline_after(double seconds);
inline bool has_passed(Deadline deadline) { return std::chrono::steady_clock::now() >= deadline; }

/// Thrown from any wait once Ctrl-C was pressed, after catch_interrupts().
struct Interrupted {};
void catch_interrupts();
void throw_if_interrupted();
/// Undoes catch_interrupts(), so that Ctrl-C ends the process.
void release_interrupts();

/// A child crashed, flooded its output, or ran out of time.
class ChildFailure : public std::runtime_error {
 public:
  explicit ChildFailure(const std::string& cause, bool timeout = false)
      : std::runtime_error(cause), timed_out(timeout) {}
  bool timed_out;
};

struct SpawnOptions {
  std::string directory;
  std::string temporary_directory;
  int channel = -1;  ///< Becomes descriptor 3.
  int output = -1;   ///< Becomes standard output and error, in a new process group.
  std::size_t memory_limit = 0;
  int processor = -1;                  ///< If not negative, the processor to pin it to.
  int dialogue = -1;                   ///< Becomes standard input and output.
  std::vector<std::string> variables;  ///< NAME=VALUE, for any name that the environment lacks.
};

/// The absolute path of a program, found on PATH if need be. Throws SetupError.
std::string find_program(const std::string& name);
bool has_program(const std::string& name);
std::string own_program();

/// Starts a program without a shell. It dies with this process.
pid_t spawn(const std::vector<std::string>& words, const SpawnOptions& options);

/// A wait status in words, such as "it was killed by SIGSEGV".
std::string describe_exit(int status);

/// A supervised program. Its output is collected, and destroying this ends it and everything that
/// it started, even processes that left its group.
class Child {
 public:
  Child(const std::vector<std::string>& words, SpawnOptions options);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  /// Waits for poll() events on a descriptor. Throws ChildFailure if the child ends first.
  void await(int descriptor, short events, Deadline deadline);
  /// Waits for the end. Throws ChildFailure unless the exit status is 0.
  void finish(Deadline deadline);

  /// The tail of what it has printed since clear_output().
  [[nodiscard]] const std::string& output() const { return tail_; }
  void clear_output();
  /// `cause`, followed by the last line that it printed.
  std::string with_last_words(const std::string& cause);

 private:
  bool wait_once(int descriptor, short events, Deadline deadline);
  void drain();

  pid_t pid_;
  int pipe_;
  int status_ = -1;  ///< The wait status; -1 until it has ended.
  std::string tail_;
  std::size_t printed_ = 0;
};

/// Runs a program to its end, and returns the end of its output. Throws ChildFailure.
std::string run_to_end(const std::vector<std::string>& words, const SpawnOptions& options = {},
                       double seconds = 1e6);

}  // namespace tinbench
