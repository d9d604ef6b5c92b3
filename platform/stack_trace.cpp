#include "platform/stack_trace.hpp"

#include <dlfcn.h>
#include <execinfo.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdint>
#include <cstdio>

namespace tinbench {
namespace {

void print_stack(int signal) {
  constexpr int own_frames = 2;  // This one, and the kernel's return from it.
  std::array<void*, 64> frames{};
  const int count = backtrace(frames.data(), frames.size());
  std::array<char, 4400> line{};
  const auto print = [&](int size) {
    return write(STDERR_FILENO, line.data(), std::min<std::size_t>(size, line.size() - 1)) > 0;
  };
  print(std::snprintf(line.data(), line.size(), "\n%.*s\n",
                      static_cast<int>(stack_trace_heading.size()), stack_trace_heading.data()));
  for (int i = own_frames; i < count; ++i) {
    // A return address is of the instruction after the call.
    const char* at = static_cast<const char*>(frames[i]) - (i > own_frames ? 1 : 0);
    Dl_info found{};
    if (dladdr(at, &found) == 0) continue;
    print(std::snprintf(line.data(), line.size(), "    #%d %p in %s (%s+0x%tx)\n", i - own_frames,
                        static_cast<const void*>(at),
                        found.dli_sname != nullptr ? found.dli_sname : "??", found.dli_fname,
                        at - static_cast<const char*>(found.dli_fbase)));
  }
  std::raise(signal);
}

}  // namespace

bool has_address_sanitizer() {
  static const bool has = dlsym(RTLD_DEFAULT, "__asan_init") != nullptr;
  return has;
}

void print_stack_when_killed() {
  // The first call loads the unwinder, which a handler cannot safely do.
  std::array<void*, 1> frame{};
  backtrace(frame.data(), frame.size());
  struct sigaction action {};
  action.sa_handler = print_stack;
  action.sa_flags = static_cast<int>(SA_ONSTACK | SA_RESETHAND | SA_NODEFER);
  sigaction(SIGQUIT, &action, nullptr);
  if (has_address_sanitizer()) return;  // It says more.
  static std::array<char, 1 << 17> spare;
  const stack_t stack{spare.data(), 0, spare.size()};
  sigaltstack(&stack, nullptr);
  for (const int signal : {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL, SIGTRAP})
    sigaction(signal, &action, nullptr);
}

}  // namespace tinbench
