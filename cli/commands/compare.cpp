#include "algorithms/core/parallel.hpp"
#include "cli/options.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/text/strings.hpp"
#include "harness/compare/run.hpp"

namespace tinbench::cli {

int compare(Arguments& arguments) {
  CompareRequest request;
  Experiment& experiment = request.experiment;
  arguments.list("-a,--algorithms", "A,B", request.specs,
                 "Modules, plugin:PATH, cmd:COMMAND, or all (the family's usual ones)");
  arguments.list(
      "-d,--data", "DATA", experiment.data,
      "A file, folder or generator; may be repeated. With --study, its input, as NAME=DATA");
  arguments.text("--family", "NAME", request.family, "The problem (triangulate)");
  arguments.add("--threads", "N,N", "Thread counts for the modules that can use them (1)",
                [&](const std::string& word) {
                  experiment.threads.clear();
                  for (const std::string_view part : split(word, ',')) {
                    const auto threads =
                        static_cast<int>(std::min<std::size_t>(parse_count(part), 1 << 20));
                    check_thread_count(threads);
                    if (std::ranges::count(experiment.threads, threads) == 0)
                      experiment.threads.push_back(threads);
                  }
                });
  add_sizes(arguments, experiment.sizes, "Run each dataset at these sizes, and fit the exponent");
  add_sweeps(arguments, request.sweeps);
  arguments.text("--study", "FILE", request.study,
                 "Run the experiments of a JSON file, and test its claims");
  arguments.count("--rounds", experiment.rounds, {1, 1e6},
                  "Timed runs of each module, after a warm-up (7)");
  arguments.count(
      "--seeds", experiment.seeds, {1, 1000},
      "Also verify generated data with further seeds, and store the figures of each (1)");
  arguments.number("--budget", experiment.budget, positive,
                   "Seconds after which a cell with three samples takes no more (15; 2 "
                   "without -a, -d, --sizes, --study or --rounds)");
  arguments.text("-o,--output", "DIR", request.folder,
                 "Where results.json and report.html go (tinbench-report)");
  arguments.choice("--device", "auto|cpu|cuda", request.device,
                   "Where the modules that have a choice run (auto)");
  arguments.text("--scheduler", "ADDRESS", request.scheduler,
                 "Spread the datasets over this Dask cluster");
  arguments.count("--part", request.part, non_negative,
                  "As a worker does: run only this dataset, from 0, and print the results as JSON");
  add_contract(arguments, experiment.contract);
  add_limits(arguments, experiment.limits);
  add_resampling_options(arguments, experiment.regridding);
  add_load_options(arguments, experiment.load);
  arguments.parse({"", "-a default,cgal -d uniform:1m -d tile.laz --threads 1,2",
                   "-a lawson,bowyer-watson:order=input -d lidar --sizes 1k,10k,100k",
                   "-a incremental --sweep update=flip,cavity --sweep kernel=doubles,filtered",
                   "--family locate"});

  // A first look should not wait for the slowest peer.
  if (std::ranges::none_of(
          std::array{"--algorithms", "--data", "--sizes", "--study", "--rounds", "--budget"},
          [&](const char* name) { return arguments.given(name); }))
    experiment.budget = 2;

  request.chooses_seeds = !arguments.given("--seeds");
  request.command = arguments.command_line();
  request.remote_words = arguments.words({"--scheduler"});
  return show(run_comparison(request));
}

}  // namespace tinbench::cli
