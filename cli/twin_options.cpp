#include "cli/twin_options.hpp"

#include "cli/options.hpp"

namespace tinbench::cli {

void add_twin_options(Arguments& arguments, twin::Request& request) {
  twin::Options& options = request.options;
  twin::BuildOptions& build = request.build;
  arguments.list("-d,--data", "DATA", options.data,
                 "A file, folder or generator; may be repeated (uniform:20k, lidar:20k)");
  arguments.list("-a,--algorithms", "A,B", options.modules,
                 "The modules to run in a tinbench build (default)");
  arguments.text("--family", "NAME", options.family, "The problem (triangulate)");
  arguments.text("--filter", "REGEX", options.filter,
                 "The benchmarks to run in a Google Benchmark program");
  arguments.percent("--threshold", options.threshold,
                    "Slower needs the whole interval past this (2%)");
  arguments.percent("--memory-threshold", options.memory_threshold,
                    "Also fail if peak memory grows by more");
  arguments.percent("--counter-threshold", options.counter_threshold,
                    "Also fail if a counter grows by more");
  arguments.percent("--instruction-threshold", options.instruction_threshold,
                    "Also fail if the instructions of a run grow by more");
  arguments.number("--time", options.seconds, positive,
                   "Seconds to spend on timing, at most about (25)");
  arguments.flag("--strict", request.strict,
                 "Exit with 4 if a case is inconclusive or not measured");
  arguments.flag("--only-new", options.only_new,
                 "A case that fails on both sides is reported, and does not fail the run");
  arguments.flag(
      "--verify", options.verifies,
      "Also run the scorecard and a search, and fail on any input that only the head fails");
  arguments.list("--cases", "DIR", options.saved_cases,
                 "Saved failures, as files or folders, that the head must pass if the base does");
  arguments.number("--search-time", options.search_seconds, positive,
                   "Seconds for the search of --verify (10)");
  arguments.flag("--explain", options.explains,
                 "Profile both sides, and show the functions whose cost changed most");
  arguments.choice("--profiler", "auto|perf|callgrind", options.profiler,
                   "For --explain (perf where the machine allows it)");
  add_contract(arguments, options.contract);
  arguments.text("--history", "FILE", request.history,
                 "Append the run to this file; `report FILE` shows the trend");
  arguments.text("-o,--output", "DIR", request.folder,
                 fmt::format("Where the reports go ({})", request.folder));
  add_threads(arguments, options.threads);
  add_limits(arguments, options.limits);
  arguments.group("Building git:REV");
  arguments.text("--repo", "DIR", build.repository, "The repository (the current one)");
  arguments.text("--build", "COMMAND", build.command,
                 "A shell command to run in the worktree (builds tinbench)");
  arguments.text("--artefact,--artifact", "PATH", build.artefact,
                 "What it makes, or cmd:COMMAND with {root} for the worktree (build/tinbench)");
  arguments.text("--cache", "DIR", build.cache, "Where worktrees are kept (.git/tinbench)");
  arguments.flag("--rebuild", build.rebuild, "Build every side anew, whatever is cached");
  arguments.flag("--no-submodules", build.skips_submodules, "Check out no submodules");
  add_load_options(arguments, options.load);
}

void finish_request(const Arguments& arguments, twin::Request& request) {
  if (!request.options.explains) arguments.warn_if_given({"--profiler"}, "it is for --explain");
  if (!request.options.verifies) arguments.warn_if_given({"--search-time"}, "it is for --verify");
  request.command = arguments.command_line();
}

}  // namespace tinbench::cli
