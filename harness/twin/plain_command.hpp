#pragma once

#include "harness/worker/worker.hpp"

namespace tinbench::twin {

/// Times a command from its start to its end, with no shell and its standard output discarded. Any
/// exit status but 0 is a crash. `profiler` goes before it. Throws InputError if there is no such
/// program.
Outcome run_plain_command(const std::string& line, const Limits& limits,
                          const std::vector<std::string>& profiler = {});

}  // namespace tinbench::twin
