#include "harness/results/machine.hpp"

#include <fmt/core.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <array>
#include <ctime>
#include <fstream>

#include "algorithms/core/parallel.hpp"
#include "build_description.hpp"
#include "datasets/text/strings.hpp"
#include "oracles/exact.hpp"
#include "oracles/peers.hpp"

namespace tinbench {
namespace {

using reports::Results;

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return std::string(trim(line.substr(line.find(':') + 1)));
  }
  return "unknown";
}

}  // namespace

std::string tinbench_version() { return build::version; }

Results new_results(std::string title, std::string command) {
  const std::time_t now = std::time(nullptr);
  std::tm date{};
  std::array<char, 32> stamp{};
  std::strftime(stamp.data(), stamp.size(), "%FT%TZ", gmtime_r(&now, &date));
  utsname system{};
  uname(&system);
  Results results{std::move(title), std::move(command), stamp.data()};
  results.machine = {
      {"processor", processor_name()},
      {"cores", std::to_string(available_threads())},
      {"memory", fmt::format("{} MiB", sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE) >> 20)},
      {"system", fmt::format("{} {} {}", system.sysname, system.release, system.machine)},
      {"compiler", build::compiler},
      {"flags", build::flags},
      {"commit", build::commit},
      {"tinbench", build::version},
      {"cgal", oracle::cgal_version()},
      {"qhull", oracle::qhull_version()},
      {"tbb", thread_library_version()}};
  return results;
}

}  // namespace tinbench
