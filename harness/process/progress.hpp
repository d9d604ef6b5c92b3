#pragma once

#include <string>
#include <vector>

namespace tinbench {

/// A progress bar on standard error, shown only on a terminal and wiped at the end.
class Progress {
 public:
  Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void show(double fraction, const std::string& doing) const;

 private:
  bool terminal_;
};

/// Prints "tinbench: text" on standard error, in place of any bar.
void log_message(const std::string& text);

/// Logs that a flag has no effect, and why. It is no error, since released scripts must keep
/// running.
void warn_ignored(const std::string& flag, const std::string& reason);

/// While one exists, this thread's log messages go into a list instead of standard error.
class LogCapture {
 public:
  explicit LogCapture(std::vector<std::string>& list);
  LogCapture(const LogCapture&) = delete;
  LogCapture& operator=(const LogCapture&) = delete;
  ~LogCapture();
};

}  // namespace tinbench
