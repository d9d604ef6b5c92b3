#pragma once

#include <map>
#include <string>

namespace tinbench {

std::string tinbench_version();

/// The processor, memory and system, and the compiler, flags, commit and version of this build.
std::map<std::string, std::string> describe_machine();

/// The present moment in UTC, as ISO 8601.
std::string time_stamp();

}  // namespace tinbench
