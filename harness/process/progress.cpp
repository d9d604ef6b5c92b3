#include "harness/process/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "reports/text.hpp"

namespace tinbench {

namespace {

constexpr const char* wipe_line = "\r\033[K";
thread_local std::vector<std::string>* told = nullptr;

}  // namespace

Progress::Progress() : terminal_(isatty(STDERR_FILENO) != 0) {}

Progress::~Progress() {
  if (terminal_) std::fputs(wipe_line, stderr);
}

void Progress::show(double share, const std::string& doing) const {
  constexpr int width = 24;
  if (!terminal_) return;
  const int filled = std::clamp(static_cast<int>(share * width), 0, width);
  fmt::print(stderr, "{}[{:#<{}}{:.<{}}] {:3.0f}% {}", wipe_line, "", filled, "", width - filled,
             100 * share, reports::shorten(reports::printable(doing), 46));
}

TellInto::TellInto(std::vector<std::string>& list) { told = &list; }
TellInto::~TellInto() { told = nullptr; }

void tell(const std::string& text) {
  if (told != nullptr) return told->push_back(text);
  fmt::print(stderr, "{}tinbench: {}\n", isatty(STDERR_FILENO) != 0 ? wipe_line : "",
             reports::printable(text));
}

}  // namespace tinbench
