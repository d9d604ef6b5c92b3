#include "platform/crash_notice.hpp"

#include <unistd.h>
#include <atomic>
#include <cstring>

#include "platform/exit_status.hpp"

namespace tinbench {
namespace {

std::atomic<const char*> current_culprit = nullptr;

void announce_crash(int signal) {
  for (const char* text : {"tinbench: ", current_culprit.load(), " crashed with SIG",
                           sigabbrev_np(signal), "; that is a fault of tinbench\n"}) {
    if (write(STDERR_FILENO, text, std::strlen(text)) < 0) break;
  }
  _exit(status::not_measured);
}

}  // namespace

CrashNotice::CrashNotice(std::string culprit)
    : culprit_(std::move(culprit)), outer_(current_culprit.exchange(culprit_.c_str())) {
  // The handler needs a stack of its own, in case the crash is an overflow.
  static std::array<char, 1 << 16> spare;
  stack_t stack{};
  if (sigaltstack(nullptr, &stack) == 0 && stack.ss_flags == SS_DISABLE) {
    stack = {spare.data(), 0, spare.size()};
    sigaltstack(&stack, nullptr);
  }
  struct sigaction action {};
  action.sa_handler = announce_crash;
  action.sa_flags = SA_ONSTACK;
  for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &action, &earlier_[i]);
}

CrashNotice::~CrashNotice() {
  for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &earlier_[i], nullptr);
  current_culprit = outer_;
}

}  // namespace tinbench
