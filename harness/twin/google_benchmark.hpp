#pragma once

#include "harness/worker/worker.hpp"

namespace tinbench::twin {

/// The benchmarks in a Google Benchmark executable that match `filter`. Throws InputError.
std::vector<std::string> list_benchmarks(const std::string& program, const std::string& filter);

/// Runs one benchmark briefly in a new process. One that skips or reports an error is skipped.
Outcome run_benchmark(const std::string& program, const std::string& name, const Limits& limits,
                      int processor);

}  // namespace tinbench::twin
