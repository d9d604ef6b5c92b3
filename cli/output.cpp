#include "cli/output.hpp"

#include <fmt/core.h>

#include "platform/progress.hpp"
#include "reports/text.hpp"

namespace tinbench::cli {

void print_note(const std::string& text) {
  wipe_progress();
  fmt::print(stderr, "tinbench: {}\n", reports::printable(text));
}

int show(const Reply& reply) {
  fmt::print("{}", reply.text);
  if (reply.page.empty()) return reply.status;
  std::fflush(stdout);
  print_note("wrote " + reply.page);
  return reply.status;
}

}  // namespace tinbench::cli
