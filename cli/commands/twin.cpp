#include "harness/twin/gate.hpp"

#include "cli/options.hpp"

namespace tinbench::cli {

int twin(Arguments& arguments) {
  twin::Request request;
  twin::Options& options = request.options;
  twin::BuildOptions& build = request.build;
  std::optional<double> threshold;
  arguments.text(
      "BASE", "", request.base,
      "A module, plugin:PATH, cmd:COMMAND, a tinbench or Google Benchmark program, or git:REV");
  arguments.text("HEAD", "", request.head, "The same, for the side that is judged");
  arguments.list("-d,--data", "DATA", options.data,
                 "A file, folder or generator; may be repeated (uniform:20k, lidar:20k)");
  arguments.list("-a,--algorithms", "A,B", options.modules,
                 "The modules to run in a tinbench build (default)");
  arguments.text("--family", "NAME", options.family, "The problem (triangulate)");
  arguments.text("--filter", "REGEX", options.filter,
                 "The benchmarks to run in a Google Benchmark program");
  arguments.percent("--threshold", threshold, "Slower needs the whole interval past this (2%)");
  arguments.percent("--memory-threshold", options.memory_threshold,
                    "Also fail if peak memory grows by more");
  arguments.percent("--counter-threshold", options.counter_threshold,
                    "Also fail if a counter grows by more");
  arguments.number("--time", options.seconds, positive,
                   "Seconds to spend on timing, at most about (25)");
  arguments.flag("--strict", request.strict,
                 "Exit with 4 if a case is inconclusive or not measured");
  arguments.flag("--only-new", options.only_new,
                 "A case that fails on both sides is reported, and does not fail the run");
  add_contract(arguments, options.contract);
  arguments.text("--history", "FILE", request.history,
                 "Append the run to this file; `report FILE` shows the trend");
  arguments.text("-o,--output", "DIR", request.folder, "Where the reports go (tinbench-twin)");
  add_threads(arguments, options.threads);
  add_limits(arguments, options.limits);
  arguments.group("Building git:REV");
  arguments.text("--repo", "DIR", build.repository, "The repository (the current one)");
  arguments.text("--build", "COMMAND", build.command,
                 "A shell command to run in the worktree (builds tinbench)");
  arguments.text("--artefact,--artifact", "PATH", build.artefact,
                 "What it makes, or cmd:COMMAND with {root} for the worktree (build/tinbench)");
  arguments.text("--cache", "DIR", build.cache, "Where worktrees are kept (.git/tinbench)");
  arguments.flag("--rebuild", build.rebuild, "Build both sides anew, whatever is cached");
  add_load_options(arguments, options.load);
  arguments.parse(
      {"lawson bowyer-watson", "plugin:old.so plugin:new.so -d tile.laz",
       "git:main git:HEAD --build 'make mine.so' --artefact mine.so --history timing.jsonl"});
  options.threshold = threshold.value_or(options.threshold);

  if (!request.base.starts_with("git:") && !request.head.starts_with("git:"))
    arguments.warn_if_given({"--repo", "--build", "--artefact", "--cache", "--rebuild"},
                            "neither side is git:REV");
  request.command = arguments.command_line();
  return twin::gate(request);
}

}  // namespace tinbench::cli
