#include "platform/load.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <sstream>

namespace tinbench {
namespace {

double busy_seconds() {
  cpu_set_t ours;
  sched_getaffinity(0, sizeof ours, &ours);
  std::ifstream table("/proc/stat");
  double ticks = 0;
  for (std::string line; std::getline(table, line) && line.starts_with("cpu");) {
    if (line.starts_with("cpu ")) continue;
    std::istringstream fields(line.substr(3));
    int processor = 0;
    std::array<double, 8> spent{};
    fields >> processor;
    for (double& each : spent) fields >> each;
    const auto [user, nice, system, idle, waiting, interrupts, soft_interrupts, stolen] = spent;
    if (CPU_ISSET(processor, &ours)) ticks += user + nice + system + stolen;
  }
  return ticks / static_cast<double>(sysconf(_SC_CLK_TCK));
}

double others_seconds() {
  double seconds = busy_seconds();
  for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
    rusage usage{};
    getrusage(who, &usage);
    for (const timeval time : {usage.ru_utime, usage.ru_stime})
      seconds -= static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
  }
  return seconds;
}

}  // namespace

LoadWatch::LoadWatch() : others_before_(others_seconds()) {}

double LoadWatch::others() const {
  const double seconds = clock_.seconds();
  return seconds < 1 ? std::nan("") : std::max(0.0, (others_seconds() - others_before_) / seconds);
}

}  // namespace tinbench
