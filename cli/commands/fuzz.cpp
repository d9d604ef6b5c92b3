#include "cli/options.hpp"
#include "harness/verify/fuzz_report.hpp"

namespace tinbench::cli {

int fuzz(Arguments& arguments) {
  FuzzRequest request;
  FuzzOptions& options = request.options;
  bool is_unguided = false;
  arguments.text("-a,--algorithm", "MODULE", request.spec, "A module, plugin:PATH or cmd:COMMAND")
      .required();
  arguments.text("--family", "NAME", request.family, "The problem (triangulate)");
  add_contract(arguments, request.contract);
  arguments.flag("--keep-going", options.keep_going,
                 "Search on past a failure, and save the smallest input of each kind");
  arguments.text("-d,--data", "DATA", request.data,
                 "Shrink this failing input, in place of a search");
  arguments.count("--seed", options.seed, non_negative, "The same seed tries the same inputs (1)");
  arguments.number("--time", options.seconds, positive,
                   "Seconds to search (20); with -d, to shrink (600)");
  arguments.count("--size", options.size, {4, 1e8},
                  "Try uneven inputs of up to this many points, and vary the options and threads");
  arguments.count("--cases", options.cases, positive, "Stop after this many inputs");
  arguments.text("--baseline", "RESULTS", request.baseline,
                 "Count only the kinds of failure that this earlier run lacks; or name a module, "
                 "and only the inputs that it passes");
  arguments.add("--scales", "NEAREST:LARGEST",
                "Keep distinct points this far apart, and coordinates this small",
                [&](const std::string& text) { options.scales = parse_scales(text); });
  arguments.text("--corpus", "DIR", options.corpus,
                 "For a plug-in built with -fsanitize=fuzzer-no-link: where inputs are kept "
                 "between runs (corpus, in the output)");
  arguments.flag("--unguided", is_unguided, "Do not use such a plug-in's coverage");
  arguments.text("-o,--output", "DIR", request.folder, "Where failures are saved (tinbench-fuzz)");
  add_limits(arguments, options.limits);
  add_file_options(arguments, request.read);
  arguments.parse(
      {"-a plugin:./mine.so", "-a plugin:./mine.so --family constrain --keep-going --time 60",
       "-a plugin:./mine.so --size 20k", "-a 'cmd:python mine.py {in} {out}' -d failing.xyz"});
  if (request.data.empty()) {
    if (options.size > 0 && !arguments.given("--timeout")) options.limits.seconds = 30;
    warn_of_read_options(arguments, "no file is read");
  } else {
    arguments.warn_if_given({"--seed", "--cases", "--size", "--scales", "--corpus", "--unguided"},
                            "with -d there is no search");
    if (!arguments.given("--time")) options.seconds = 600;
    if (!arguments.given("--timeout")) options.limits.seconds = 30;
  }
  options.is_guided = !is_unguided;
  request.command = arguments.command_line();
  return show(run_fuzzer(request));
}

}  // namespace tinbench::cli
