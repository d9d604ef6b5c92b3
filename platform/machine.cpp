#include "platform/machine.hpp"

#include <fmt/core.h>
#include <sys/utsname.h>
#include <unistd.h>
#include <array>
#include <ctime>
#include <fstream>

#include "build_description.hpp"

namespace tinbench {
namespace {

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    const std::size_t value = line.find_first_not_of(' ', line.find(':') + 1);
    if (line.starts_with("model name") && value != std::string::npos)
      return line.substr(value, line.find_last_not_of(' ') + 1 - value);
  }
  return "unknown";
}

}  // namespace

std::string tinbench_version() { return build::version; }

std::map<std::string, std::string> describe_machine() {
  utsname system{};
  uname(&system);
  return {{"processor", processor_name()},
          {"memory", fmt::format("{} MiB", sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE) >> 20)},
          {"system", fmt::format("{} {} {}", system.sysname, system.release, system.machine)},
          {"compiler", build::compiler},
          {"flags", build::flags},
          {"commit", build::commit},
          {"tinbench", build::version}};
}

std::string time_stamp() {
  const std::time_t now = std::time(nullptr);
  std::tm date{};
  std::array<char, 32> stamp{};
  std::strftime(stamp.data(), stamp.size(), "%FT%TZ", gmtime_r(&now, &date));
  return stamp.data();
}

}  // namespace tinbench
