#include "platform/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>
#include <algorithm>

namespace tinbench {
namespace {

constexpr const char* wipe_line = "\r\033[K";

}  // namespace

Progress::Progress() : terminal_(isatty(STDERR_FILENO) != 0) {}

Progress::~Progress() { wipe_progress(); }

void Progress::show(double fraction, const std::string& doing) const {
  constexpr int width = 24;
  constexpr std::size_t half_label = 22;
  if (!terminal_) return;
  // In plain ASCII, a name can neither steer the terminal nor be cut inside a character.
  std::string label = doing;
  std::ranges::replace_if(
      label, [](unsigned char c) { return c < ' ' || c > '~'; }, '?');
  if (label.size() > 2 * half_label + 2)
    label.replace(half_label, label.size() - 2 * half_label, "..");
  const int filled = std::clamp(static_cast<int>(fraction * width), 0, width);
  fmt::print(stderr, "{}[{:#<{}}{:.<{}}] {:3.0f}% {}", wipe_line, "", filled, "", width - filled,
             100 * fraction, label);
}

void wipe_progress() {
  if (isatty(STDERR_FILENO) != 0) std::fputs(wipe_line, stderr);
}

}  // namespace tinbench
