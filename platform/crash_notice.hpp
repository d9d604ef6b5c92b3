#pragma once

#include <array>
#include <csignal>
#include <string>

namespace tinbench {

/// While one exists, a crash of this process ends it with a line on standard error, which starts
/// with `culprit`, and with the exit status for "could not measure".
class CrashNotice {
 public:
  explicit CrashNotice(std::string culprit);
  CrashNotice(const CrashNotice&) = delete;
  CrashNotice& operator=(const CrashNotice&) = delete;
  ~CrashNotice();

 private:
  static constexpr std::array signals{SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};

  std::string culprit_;
  const char* outer_;
  std::array<struct sigaction, signals.size()> earlier_{};
};

}  // namespace tinbench
