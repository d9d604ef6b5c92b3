#include "harness/accuracy/accuracy.hpp"

#include "harness/cli/common.hpp"
#include "harness/cli/survey_options.hpp"

namespace tinbench::cli {

int accuracy(Arguments& arguments) {
  accuracy::Options options;
  std::vector<std::string> specs;
  std::vector<std::string> data;
  std::string baseline_path;
  std::string folder = "tinbench-accuracy";
  std::optional<double> tolerance;
  arguments.list("-m,--methods", "M,N", specs, "Surface methods, or terranni alone (all)");
  arguments.list("-d,--data", "DATA", data,
                 "A file, or herva, herva-tilted, franke, plane or cliff with a count (herva:10k)");
  arguments.text("--check", "POINTS", options.check_file,
                 "Independent check points, in place of leave-one-out");
  arguments.count("--folds", options.folds, {2, 1000},
                  "K-fold cross-validation, in place of leave-one-out");
  arguments.count("--checks", options.checks, {10, 1e9}, "The most points to check at (10k)");
  arguments.number("--noise", options.noise, non_negative,
                   "Add normal noise of this deviation to an analytic surface");
  add_sizes(arguments, options.sizes,
            "Sample sizes for the order of convergence (1/27 of the points to all)");
  arguments.text("--baseline", "FILE", baseline_path,
                 "Exit with 1 if an error has grown over this results.json");
  arguments.percent("--tolerance", tolerance, "How much it may grow (5%)");
  arguments.text("-o,--output", "DIR", folder,
                 "Where results.json and report.html go (tinbench-accuracy)");
  add_threads(arguments, options.threads);
  add_load_options(arguments, options.load);
  arguments.parse({"-d tile.laz", "-m facet,gwr:model=cubic -d franke:5k --noise 0.5",
                   "-d survey.csv --check control.csv --baseline old/results.json"});
  if (options.folds > 0 && !options.check_file.empty())
    throw InputError("give --check or --folds, not both");

  if (specs.empty()) specs = {"all"};
  const bool discrete = is_terranni(specs[0]);
  for (const Selection& method :
       select_modules(find_family(discrete ? "grid" : "interpolate"), specs)) {
    if (!method.module.is(Module::peer)) options.methods.push_back(method);
  }
  if (options.methods.empty())
    throw InputError("a peer is only for `compare --family interpolate`");
  const reports::Results baseline =
      baseline_path.empty() ? reports::Results() : read_results(baseline_path);
  make_folder(folder);
  reports::Results results = new_results("Accuracy of surface methods", arguments.command_line());
  for (const std::string& source : data.empty() ? std::vector<std::string>{"herva:10k"} : data) {
    if (!discrete) accuracy::study(source, options, results);
    for (std::size_t m = 0; discrete && m < options.methods.size(); ++m)
      accuracy::study_discretisation(source, options.methods[m], options, results);
  }
  if (!baseline_path.empty()) accuracy::apply_baseline(baseline, tolerance.value_or(0.05), results);
  publish(results, folder);
  return exit_status(results);
}

}  // namespace tinbench::cli
