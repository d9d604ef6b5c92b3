#include "harness/process/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "reports/text.hpp"

namespace tinbench {

namespace {

constexpr const char* wipe_line = "\r\033[K";
thread_local std::vector<std::string>* captured = nullptr;

}  // namespace

Progress::Progress() : terminal_(isatty(STDERR_FILENO) != 0) {}

Progress::~Progress() {
  if (terminal_) std::fputs(wipe_line, stderr);
}

void Progress::show(double fraction, const std::string& doing) const {
  constexpr int width = 24;
  if (!terminal_) return;
  const int filled = std::clamp(static_cast<int>(fraction * width), 0, width);
  fmt::print(stderr, "{}[{:#<{}}{:.<{}}] {:3.0f}% {}", wipe_line, "", filled, "", width - filled,
             100 * fraction, reports::shorten(reports::printable(doing), 46));
}

LogCapture::LogCapture(std::vector<std::string>& list) { captured = &list; }
LogCapture::~LogCapture() { captured = nullptr; }

void log_message(const std::string& text) {
  if (captured != nullptr) return captured->push_back(text);
  fmt::print(stderr, "{}tinbench: {}\n", isatty(STDERR_FILENO) != 0 ? wipe_line : "",
             reports::printable(text));
}

void warn_ignored(const std::string& flag, const std::string& reason) {
  log_message(fmt::format("warning: {} has no effect: {}", flag, reason));
}

}  // namespace tinbench
