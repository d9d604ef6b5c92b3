#include "harness/twin/google_benchmark.hpp"

#include <nlohmann/json.hpp>

#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench::twin {

using reports::Status;

std::vector<std::string> list_benchmarks(const std::string& program, const std::string& filter) {
  std::string output;
  try {
    output = run_to_end({program, "--benchmark_list_tests=true", "--benchmark_filter=" + filter},
                        {}, 60);
  } catch (const ChildFailure& error) {
    throw_input_error(
        program,
        fmt::format("this is neither tinbench nor a Google Benchmark program: {}", error.what()));
  }
  std::vector<std::string> names;
  for (const std::string_view line : split(output, '\n')) {
    if (!line.empty() && !line.starts_with("Failed to match")) names.emplace_back(line);
  }
  return names;
}

Outcome run_benchmark(const std::string& program, const std::string& name, const Limits& limits,
                      int processor) {
  std::string pattern;
  for (const char c : name)
    pattern += std::string_view("\\^$.|?*+()[{").find(c) != std::string_view::npos
                   ? std::string{'\\', c}
                   : std::string{c};
  const ScratchFolder scratch;
  const std::string out = scratch.path() + "/result.json";
  try {
    run_to_end({program, "--benchmark_filter=^" + pattern + "$", "--benchmark_min_time=0.01",
                "--benchmark_out_format=json", "--benchmark_out=" + out},
               {.memory_limit = limits.bytes, .processor = processor}, limits.seconds);
    const nlohmann::json run = nlohmann::json::parse(read_bytes(out)).at("benchmarks").at(0);
    if (run.value("error_occurred", false)) return {Status::wrong, run.value("error_message", "")};
    const std::map<std::string, double> units{{"ns", 1e-9}, {"us", 1e-6}, {"ms", 1e-3}, {"s", 1}};
    return {Status::ok, "",
            std::max(run.at("real_time").get<double>() * units.at(run.at("time_unit")), 1e-15), 0,
            "Google Benchmark"};
  } catch (const ChildFailure& error) {
    return {error.timed_out ? Status::timeout : Status::crashed, error.what()};
  } catch (const std::exception& error) {
    return {Status::crashed, std::string("it wrote no usable result: ") + error.what()};
  }
}

}  // namespace tinbench::twin
