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
  /// `output` is what the child printed; the message ends with its last line.
  explicit ChildFailure(const std::string& what_happened, bool timeout = false,
                        std::string_view output = "");

  bool timed_out;
  std::string cause;  ///< The message without that line.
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
  std::vector<std::string> overrides;  ///< The same, whatever the environment has.
  bool has_fixed_addresses = false;    ///< Turns address-space layout randomisation off.
  bool is_silent = false;              ///< Its standard output is discarded.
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
  /// A failure with this cause, and the last line that it printed.
  ChildFailure failure(const std::string& cause);

  /// Sends a signal, and collects what it prints until it ends, or for a moment.
  void interrupt(int signal);

  /// The most memory that it held, in bytes, once it has ended.
  [[nodiscard]] std::size_t peak_bytes() const { return peak_bytes_; }

 private:
  bool wait_once(int descriptor, short events, Deadline deadline);
  void drain();

  pid_t pid_;
  int pipe_;
  int end_notice_;  ///< Readable once it has ended; -1 if the kernel has no such descriptors.
  std::size_t peak_bytes_ = 0;
  int status_ = -1;  ///< The wait status; -1 until it has ended.
  std::string tail_;
  std::size_t printed_ = 0;
};

/// Runs a program to its end, and returns the end of its output. Throws ChildFailure.
std::string run_to_end(const std::vector<std::string>& words, const SpawnOptions& options = {},
                       double seconds = 1e6);

}  // namespace tinbench
