#include "harness/twin/google_benchmark.hpp"

#include <nlohmann/json.hpp>

#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"
#include "harness/statistics/statistics.hpp"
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

/// A regular expression for just this name.
std::string only(std::string_view name) {
  std::string pattern = "^";
  for (const char c : name)
    pattern += std::string_view("\\^$.|?*+()[{").find(c) != std::string_view::npos
                   ? std::string{'\\', c}
                   : std::string{c};
  return pattern + "$";
}

constexpr std::string_view no_match = "Failed to match";

std::string listing(const std::string& program, const std::string& filter) {
  Child child({program, "--benchmark_list_tests=true", "--benchmark_filter=" + filter}, {});
  try {
    child.finish(deadline_after(60));
  } catch (const ChildFailure& error) {
    show_output(program, child);
    throw_input_error(program,
                      fmt::format("this is neither tinbench nor a Google Benchmark program, and to "
                                  "time it whole, write cmd: before it: {}",
                                  error.what()));
  }
  return child.output();
}

/// The library writes NaN and Infinity bare, which is not JSON.
nlohmann::json parse_report(std::string text) {
  bool in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') in_string = !in_string;
    if (in_string && text[i] == '\\') ++i;
    for (const std::string_view word :
         {"-Infinity", "Infinity", "-NaN", "NaN", "-inf", "inf", "-nan", "nan"}) {
      if (!in_string && text.compare(i, word.size(), word) == 0)
        text.replace(i, word.size(), "null");
    }
  }
  return nlohmann::json::parse(text);
}

using Repetitions = std::vector<nlohmann::json>;

/// The rows of each benchmark in turn: its repetitions, or if it reports only aggregates, their
/// median.
std::vector<Repetitions> rows_by_benchmark(const nlohmann::json& rows) {
  std::vector<Repetitions> all;
  bool awaits_median = false;
  for (const nlohmann::json& row : rows) {
    const bool is_aggregate = row.value("run_type", "") == "aggregate";
    if (!is_aggregate && (all.empty() || row.value("repetition_index", 0) == 0)) all.emplace_back();
    if (is_aggregate && row.value("aggregate_name", "") != "median") continue;
    if (is_aggregate && !awaits_median) all.emplace_back();
    if (!is_aggregate || !awaits_median) all.back().push_back(row);
    awaits_median = !is_aggregate && row.value("repetitions", 1) > 1;
  }
  return all;
}

/// An aggregate's "iterations" counts its repetitions, so the loop's length comes from the
/// library's log.
double last_logged_iterations(std::string_view log, const std::string& name) {
  const std::string start = "Running " + name + " for ";
  const std::size_t at = log.rfind(start);
  if (at == std::string_view::npos) return 0;
  log.remove_prefix(at + start.size());
  return parse_number(trim(log.substr(0, log.find('\n')))).value_or(0);
}

Outcome outcome_of(const Repetitions& rows, double logged_iterations) {
  static const std::map<std::string, double> units{
      {"ns", 1e-9}, {"us", 1e-6}, {"ms", 1e-3}, {"s", 1}};
  static const std::set<std::string> fields{"family_index",     "per_family_instance_index",
                                            "repetitions",      "repetition_index",
                                            "threads",          "iterations",
                                            "real_time",        "cpu_time",
                                            "bytes_per_second", "items_per_second"};
  std::vector<double> times;
  for (const nlohmann::json& row : rows) {
    if (row.value("error_occurred", false))
      return {Status::skipped, "it reported an error: " + row.value("error_message", "")};
    if (row.value("skipped", false)) return {Status::skipped, row.value("skip_message", "")};
    if (row.value("iterations", 1.0) == 0 || row.at("real_time").is_null() ||
        !(row.at("real_time").get<double>() > 0))
      return {Status::skipped, "it measured no time"};
    times.push_back(row.at("real_time").get<double>() * units.at(row.at("time_unit")));
  }
  Outcome outcome{Status::ok, "", median(times), 0, "Google Benchmark"};
  const nlohmann::json& last = rows.back();
  outcome.metrics["iterations"] = last.value("run_type", "") == "aggregate"
                                      ? logged_iterations * last.value("threads", 1)
                                      : last.value("iterations", 1.0);
  for (const auto& field : last.items()) {
    if (field.value().is_number() && !fields.contains(field.key()))
      outcome.metrics["count." + field.key()] = field.value();
  }
  return outcome;
}

}  // namespace

std::vector<Benchmark> list_benchmarks(const std::string& program, const std::string& filter) {
  const std::string text = listing(program, filter);
  const std::string banner = listing(program, only("no benchmark has this name"));
  std::vector<Benchmark> all;
  for (const std::string_view line : split(text, '\n')) {
    // Whatever else the program prints is among the names.
    const bool is_doubtful = line.find_first_of(" \t") != std::string_view::npos ||
                             banner.find(line) != std::string::npos;
    if (line.empty() || line.starts_with(no_match) ||
        (is_doubtful && listing(program, only(line)).find(no_match) != std::string::npos))
      continue;
    all.push_back({std::string(line),
                   static_cast<std::size_t>(std::ranges::count(all, line, &Benchmark::name))});
  }
  for (Benchmark& each : all)
    each.shares_name = std::ranges::count(all, each.name, &Benchmark::name) > 1;
  return all;
}

Outcome run_benchmark(const std::string& program, const Benchmark& benchmark, const Limits& limits,
                      const BenchmarkRun& how) {
  const ScratchFolder scratch;
  const std::string out = scratch.path() + "/result.json";
  std::vector<std::string> words = how.profiler;
  words.insert(words.end(), {program, "--benchmark_filter=" + only(benchmark.name),
                             fmt::format("--benchmark_min_time={}", how.seconds),
                             "--benchmark_out_format=json", "--benchmark_out=" + out, "--v=2"});
  Child child(words, {.memory_limit = limits.bytes});
  try {
    child.finish(deadline_after(limits.seconds));
    return outcome_of(
        rows_by_benchmark(parse_report(read_bytes(out)).at("benchmarks")).at(benchmark.place),
        last_logged_iterations(child.output(), benchmark.name));
  } catch (const ChildFailure& error) {
    show_output(program, child);
    return {error.timed_out ? Status::timeout : Status::crashed, error.what()};
  } catch (const std::exception& error) {
    show_output(program, child);
    return {Status::crashed,
            child.failure(std::string("it wrote no usable result: ") + error.what()).what()};
  }
}

std::map<std::string, double> steady_counters(const std::string& program,
                                              const Benchmark& benchmark, const Limits& limits,
                                              std::set<std::string>& unsteady) {
  std::map<std::string, double> brief = run_benchmark(program, benchmark, limits).metrics;
  std::map<std::string, double> longer = run_benchmark(program, benchmark, limits, {0.1}).metrics;
  const auto agree = [](double a, double b) { return std::abs(a - b) <= 0.002 * std::abs(b); };
  std::map<std::string, double> steady;
  for (const auto& [name, value] : longer) {
    if (!name.starts_with("count.") || !brief.contains(name)) continue;
    if (agree(brief[name], value)) {
      steady[name] = value;
    } else if (agree(brief[name] / brief["iterations"], value / longer["iterations"])) {
      steady[name] = value / longer["iterations"];
    } else {
      unsteady.insert(name.substr(6));
    }
  }
  return steady;
}

}  // namespace tinbench::twin
