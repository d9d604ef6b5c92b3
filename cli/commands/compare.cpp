#include "algorithms/core/parallel.hpp"
#include "cli/options.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/text/strings.hpp"
#include "harness/compare/cluster_study.hpp"
#include "harness/compare/study.hpp"

namespace tinbench::cli {

int compare(Arguments& arguments) {
  Experiment experiment;
  std::vector<std::string> specs;
  std::string family_name;
  std::string study_path;
  std::string folder = "tinbench-report";
  arguments.list("-a,--algorithms", "A,B", specs,
                 "Modules, plugin:PATH, cmd:COMMAND, or all (the family's usual ones)");
  arguments.list("-d,--data", "DATA", experiment.data,
                 "A file, folder or generator; may be repeated");
  arguments.text("--family", "NAME", family_name, "The problem (triangulate)");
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
  arguments.text("--study", "FILE", study_path,
                 "Run the experiments of a JSON file, and test its claims");
  arguments.count("--rounds", experiment.rounds, {1, 1e6},
                  "Timed runs of each module, after a warm-up (7)");
  arguments.number("--budget", experiment.budget, positive,
                   "Seconds after which a cell with three samples takes no more (15)");
  arguments.text("-o,--output", "DIR", folder,
                 "Where results.json and report.html go (tinbench-report)");
  std::optional<int> device;
  arguments.choice("--device", "auto|cpu|cuda", device,
                   "Where the modules that have a choice run (auto)");
  std::string scheduler;
  std::size_t part = SIZE_MAX;
  arguments.text("--scheduler", "ADDRESS", scheduler, "Spread the datasets over this Dask cluster");
  arguments.count("--part", part, non_negative,
                  "As a worker does: run only this dataset, from 0, and print the results as JSON");
  add_limits(arguments, experiment.limits);
  add_lattice_options(arguments, experiment.load);
  add_load_options(arguments, experiment.load);
  arguments.parse({"", "-a default,cgal -d uniform:1m -d tile.laz --threads 1,2",
                   "-a lawson,bowyer-watson:order=input -d lidar --sizes 1k,10k,100k",
                   "--family locate"});

  Study study;
  if (study_path.empty()) {
    const Family& family = family_name.empty() ? family_for(specs) : find_family(family_name);
    experiment.modules = select_modules(family, specs);
    if (experiment.data.empty()) experiment.data = family.default_data;
    study = {"Comparison: " + family.name, {experiment}};
  } else if (!specs.empty() || !experiment.data.empty() || !experiment.sizes.empty() ||
             !family_name.empty()) {
    throw InputError("a study names its own modules, data and sizes");
  } else {
    study = read_study(study_path, experiment);
  }

  for (Experiment& each : study.experiments) {
    for (Selection& selection : each.modules) {
      if (!device || !selection.settings.values.contains("device") ||
          selection.settings.number("device") != 0)
        continue;
      selection =
          select_module(*selection.family,
                        selection.spec + ":device=" + std::array{"auto", "cpu", "cuda"}[*device]);
    }
  }

  catch_interrupts();
  reports::Results results = new_results(study.title, arguments.command_line());
  if (part != SIZE_MAX) {
    large::run_part(study, part, results);
    fmt::print("{}", reports::to_json(results));
    return status::fine;
  }
  make_folder(folder);
  int result = status::fine;
  try {
    if (!scheduler.empty())
      large::spread_study(study, arguments.words({"--scheduler"}), scheduler, results);
    for (const Experiment& each : study.experiments) {
      if (scheduler.empty() && !results.interrupted) run_experiment(each, results);
    }
  } catch (const std::runtime_error& error) {
    // A late dataset is bad, or the cluster failed: what was measured is still worth keeping.
    if (results.cells.empty()) throw;
    tell(error.what());
    results.interrupted = true;
    if (dynamic_cast<const InputError*>(&error) != nullptr) result = status::bad_input;
  }
  if (results.cells.empty() && results.interrupted) throw Interrupted();
  summarise(results);
  for (const ClaimTest& claim : study.claims) results.claims.push_back(test_claim(claim, results));
  publish(results, folder);
  return result != status::fine ? result : exit_status(results);
}

}  // namespace tinbench::cli
