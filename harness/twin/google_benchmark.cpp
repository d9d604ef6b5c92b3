#include "harness/twin/google_benchmark.hpp"

#include <nlohmann/json.hpp>

#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"
#include "platform/notes.hpp"

namespace tinbench::twin {

using reports::Status;

namespace {

/// Logs the last lines of what a failed program printed, standard error included.
void show_output(const std::string& program, const Child& child) {
  constexpr std::size_t shown = 20;
  if (trim(child.output()).empty()) return;
  const std::vector<std::string_view> lines = split(trim(child.output()), '\n');
  add_note(program + " failed, and last printed:");
  for (const std::string_view line : std::span(lines).last(std::min(shown, lines.size())))
    add_note("  " + std::string(line.substr(0, 300)));
}

}  // namespace

std::vector<std::string> list_benchmarks(const std::string& program, const std::string& filter) {
  Child child({program, "--benchmark_list_tests=true", "--benchmark_filter=" + filter}, {});
  try {
    child.finish(deadline_after(60));
  } catch (const ChildFailure& error) {
    show_output(program, child);
    throw_input_error(
        program,
        fmt::format("this is neither tinbench nor a Google Benchmark program: {}", error.what()));
  }
  std::vector<std::string> names;
  for (const std::string_view line : split(child.output(), '\n')) {
    if (!line.empty() && !line.starts_with("Failed to match")) names.emplace_back(line);
  }
  return names;
}

Outcome run_benchmark(const std::string& program, const std::string& name, const Limits& limits,
                      const BenchmarkRun& how) {
  std::string pattern;
  for (const char c : name)
    pattern += std::string_view("\\^$.|?*+()[{").find(c) != std::string_view::npos
                   ? std::string{'\\', c}
                   : std::string{c};
  const ScratchFolder scratch;
  const std::string out = scratch.path() + "/result.json";
  std::vector<std::string> words = how.profiler;
  words.insert(words.end(), {program, "--benchmark_filter=^" + pattern + "$",
                             fmt::format("--benchmark_min_time={}", how.seconds),
                             "--benchmark_out_format=json", "--benchmark_out=" + out});
  Child child(words, {.memory_limit = limits.bytes});
  try {
    child.finish(deadline_after(limits.seconds));
    const nlohmann::json run = nlohmann::json::parse(read_bytes(out)).at("benchmarks").at(0);
    if (run.value("error_occurred", false))
      return {Status::skipped, "it reported an error: " + run.value("error_message", "")};
    if (run.value("skipped", false)) return {Status::skipped, run.value("skip_message", "")};
    if (run.value("iterations", 1.0) == 0 || !(run.at("real_time").get<double>() > 0))
      return {Status::skipped, "it measured no time"};
    const std::map<std::string, double> units{{"ns", 1e-9}, {"us", 1e-6}, {"ms", 1e-3}, {"s", 1}};
    return {Status::ok,
            "",
            run.at("real_time").get<double>() * units.at(run.at("time_unit")),
            0,
            "Google Benchmark",
            {{"iterations", run.value("iterations", 1.0)}}};
  } catch (const ChildFailure& error) {
    show_output(program, child);
    return {error.timed_out ? Status::timeout : Status::crashed, error.what()};
  } catch (const std::exception& error) {
    show_output(program, child);
    return {Status::crashed,
            child.with_last_words(std::string("it wrote no usable result: ") + error.what())};
  }
}

}  // namespace tinbench::twin
