#include "harness/twin/cases.hpp"

#include <set>

#include "algorithms/core/errors.hpp"
#include "datasets/text/strings.hpp"
#include "harness/compare/compare.hpp"
#include "harness/twin/google_benchmark.hpp"
#include "harness/twin/plain_command.hpp"
#include "platform/notes.hpp"

namespace tinbench::twin {
namespace {

/// A search over commits makes its cases many times.
void warn_once(const std::string& flag, const std::string& reason) {
  static std::set<std::string> warned;
  if (warned.insert(flag).second) warn_ignored(flag, reason);
}

std::string side_label(const std::array<Side, 2>& sides, std::size_t side) {
  return (side == 0 ? "base: " : "head: ") + sides[side].label;
}

std::vector<Case> benchmark_cases(const std::array<Side, 2>& sides, const Options& options) {
  if (!options.data.empty() || !options.modules.empty() || !options.family.empty() ||
      options.threads > 1 || !terms_of(options.contract).empty())
    warn_once("-d, -a, --family, --threads or --contract",
              "a Google Benchmark program has its own cases");
  const std::array lists{list_benchmarks(sides[0].target, options.filter),
                         list_benchmarks(sides[1].target, options.filter)};
  std::vector<Case> cases;
  for (const Benchmark& benchmark : lists[0]) {
    const auto in_head = std::ranges::find(lists[1], benchmark.label(), &Benchmark::label);
    Case& c = cases.emplace_back(Case{{benchmark.label()}});
    for (std::size_t i = 0; i < 2; ++i)
      c.sides[i] = {nullptr,
                    sides[i].target,
                    {"benchmark", side_label(sides, i), benchmark.label()},
                    i == 1 && in_head != lists[1].end() ? *in_head : benchmark};
    if (benchmark.place > 0)
      c.pairing.add_remark("it has the same name as another, and is paired by its place");
    if (in_head != lists[1].end()) continue;
    c.sides[1].cell.status = reports::Status::skipped;
    c.sides[1].cell.detail = "it has no such benchmark";
  }
  for (const Benchmark& benchmark : lists[1]) {
    if (std::ranges::count(lists[0], benchmark.label(), &Benchmark::label) == 0)
      add_note(benchmark.label() + " is only in the head, and is not compared");
  }
  if (std::ranges::none_of(cases, &Case::is_sound))
    throw InputError("the two programs have no benchmark in common");
  return cases;
}

std::vector<Case> command_case(const std::array<Side, 2>& sides, const Options& options) {
  if (!options.data.empty() || !options.modules.empty() || !options.family.empty() ||
      !terms_of(options.contract).empty())
    warn_once("-d, -a, --family or --contract",
              "the commands take no input from tinbench, as they name no {in} or {out}");
  std::vector<Case> cases(1);
  cases[0].pairing = {.name = "the command",
                      .detail = "not verified: only its exit status is checked"};
  for (std::size_t i = 0; i < 2; ++i)
    cases[0].sides[i] = {
        nullptr, sides[i].target, {"command", side_label(sides, i), cases[0].pairing.name}};
  return cases;
}

Runner module_runner(const std::array<Side, 2>& sides, std::size_t side, const Selection& selection,
                     const Problem& data, const Options& options) {
  const bool build = sides[side].kind == Side::Kind::build;
  const int threads = selection.threads > 0
                          ? selection.threads
                          : (selection.module.is(Module::threaded) ? options.threads : 1);
  Runner runner{std::make_unique<Worker>(selection, threads, options.limits), "",
                make_cell(selection, data, threads, {})};
  runner.worker->load(data);
  runner.cell.algorithm = side_label(sides, side) + (build ? " " + selection.spec : "");
  runner.cell.exact = true;
  return runner;
}

const Posed& cached_dataset(const std::string& source, const Family& family,
                            const Contract& input_terms, const LoadOptions& load,
                            DataCache& cache) {
  const std::string key =
      fmt::format("{} {} {}", family.name, join(terms_of(input_terms), ","), source);
  if (!cache.contains(key)) {
    const std::optional<Posed> saved = load_case(family, source, input_terms);
    cache[key] = saved ? *saved
                       : load_for(family, read_dataset(source, family.reading(load.read)), load,
                                  input_terms);
  }
  return cache[key];
}

std::vector<Case> module_cases(const std::array<Side, 2>& sides, const Options& options,
                               DataCache& cache, reports::Results& results) {
  if (options.filter != Options().filter)
    warn_once("--filter", "neither side is a Google Benchmark program");
  const auto [pairs, input_terms, has_build] = pair_modules(sides, options);
  const Family& family = *pairs[0].family;
  if (options.threads > 1 &&
      std::ranges::none_of(pairs, [](const Selection& s) { return s.module.is(Module::threaded); }))
    warn_once("--threads", "neither side uses threads");

  const std::vector<std::string> usual = family.is(Family::uses_outlines)
                                             ? family.default_data
                                             : std::vector<std::string>{"uniform:20k", "lidar:20k"};
  std::vector<Case> cases;
  for (const std::string& source : options.data.empty() ? usual : options.data) {
    const auto& [data, info] = cached_dataset(source, family, input_terms, options.load, cache);
    results.datasets.push_back(info);
    for (std::size_t m = 0; 2 * m < pairs.size(); ++m) {
      Case& c = cases.emplace_back(
          Case{{has_build ? pairs[2 * m + (sides[0].kind == Side::Kind::build ? 0 : 1)].spec +
                                " on " + data.name
                          : data.name}});
      for (std::size_t i = 0; i < 2; ++i)
        c.sides[i] = module_runner(sides, i, pairs[2 * m + i], data, options);
    }
  }
  return cases;
}

}  // namespace

ModulePairs pair_modules(const std::array<Side, 2>& sides, const Options& options) {
  std::vector<std::string> specs = options.modules;
  for (const Side& side : sides) {
    if (side.kind == Side::Kind::module) specs.push_back(side.target);
  }
  const Family& family = options.family.empty() ? family_for(specs) : find_family(options.family);
  const bool has_build = std::ranges::count(sides, Side::Kind::build, &Side::kind) > 0;
  if (!has_build && !options.modules.empty())
    throw InputError("-a chooses the modules of a build, but neither side is one");
  const auto modules = select_modules(
      family, options.modules.empty() ? std::vector<std::string>{default_spec} : options.modules);
  // For each module, the selection of the base and then that of the head.
  std::vector<Selection> pairs;
  for (const Selection& module : modules) {
    for (const Side& side : sides) {
      pairs.push_back(side.kind == Side::Kind::build ? module : select_module(family, side.target));
      if (side.kind == Side::Kind::build) pairs.back().program = side.target;
    }
  }
  const Contract input_terms = agree_contracts(pairs, options.contract, options.limits);
  return {std::move(pairs), input_terms, has_build};
}

Outcome Runner::run_program(const Limits& limits, const BenchmarkRun& how) const {
  return benchmark ? run_benchmark(program, *benchmark, limits, how)
                   : run_plain_command(program, limits, how.profiler);
}

Outcome Runner::run(Worker::Mode mode, const Limits& limits) {
  Outcome outcome = worker ? worker->run(mode) : run_program(limits, {});
  if (!outcome.ok() && cell.status == reports::Status::ok) {
    cell.status = outcome.status;
    cell.detail = outcome.detail;
  }
  return outcome;
}

std::vector<Case> make_cases(const std::array<Side, 2>& sides, const Options& options,
                             DataCache& cache, reports::Results& results) {
  const auto benchmarks = std::ranges::count(sides, Side::Kind::benchmark, &Side::kind);
  if (benchmarks == 1)
    throw InputError("a Google Benchmark program can only be paired with another");
  const auto commands = std::ranges::count(sides, Side::Kind::command, &Side::kind);
  if (commands == 1)
    throw InputError("a command that names no {in} or {out} can only be paired with another");
  std::vector<Case> cases = benchmarks == 2
                                ? benchmark_cases(sides, options)
                                : (commands == 2 ? command_case(sides, options)
                                                 : module_cases(sides, options, cache, results));
  if (options.only_cases.empty()) return cases;
  std::erase_if(cases, [&](const Case& c) {
    return std::ranges::count(options.only_cases, c.pairing.name) == 0;
  });

  return cases;
}

}  // namespace tinbench::twin
