#pragma once

#include <set>
#include "harness/worker/worker.hpp"

namespace tinbench::twin {

/// One benchmark of a Google Benchmark program.
struct Benchmark {
  std::string name;
  std::size_t place = 0;  ///< Among those of that name.
  bool shares_name = false;

  /// The name, and after the first of that name, its number.
  [[nodiscard]] std::string label() const {
    return place == 0 ? name : name + " #" + std::to_string(place + 1);
  }
};

/// Those that match `filter`. Throws InputError.
std::vector<Benchmark> list_benchmarks(const std::string& program, const std::string& filter);

struct BenchmarkRun {
  double seconds = 0.01;              ///< The least time for its iterations.
  std::vector<std::string> profiler;  ///< What goes before its command line.
};

/// Runs one benchmark in a new process. One that skips or reports an error is skipped. Of
/// repetitions, it takes the median. The metric "iterations" is the length of its last loop, or 0
/// if that is unknown, and its counters are "count.NAME".
Outcome run_benchmark(const std::string& program, const Benchmark& benchmark, const Limits& limits,
                      const BenchmarkRun& how = {});

/// The counters that do not depend on how long it runs, from two runs of different length. One that
/// grows with the iterations is divided by them. The names of the rest, such as rates, go to
/// `unsteady`.
std::map<std::string, double> steady_counters(const std::string& program,
                                              const Benchmark& benchmark, const Limits& limits,
                                              std::set<std::string>& unsteady);

}  // namespace tinbench::twin
