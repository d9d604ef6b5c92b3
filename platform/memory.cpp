#include "platform/memory.hpp"

#include <fmt/core.h>

#include <fstream>
#include <map>

namespace tinbench {

Memory Memory::of(pid_t process) {
  std::map<std::string, double> sizes;
  std::ifstream status(fmt::format("/proc/{}/status", process));
  for (std::string key; status >> key;) {
    if (key == "VmHWM:" || key == "VmRSS:" || key == "RssFile:") status >> sizes[key];
  }
  return {1024 * (sizes["VmRSS:"] - sizes["RssFile:"]),
          1024 * (sizes["VmHWM:"] - sizes["RssFile:"])};
}

void Memory::reset_peak(pid_t process) {
  std::ofstream(fmt::format("/proc/{}/clear_refs", process)) << "5";
}

}  // namespace tinbench
