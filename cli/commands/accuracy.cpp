#include "harness/accuracy/accuracy.hpp"

#include "cli/options.hpp"
#include "cli/survey_options.hpp"
#include "harness/accuracy/simplify.hpp"

namespace tinbench::cli {
namespace {

void study_terranni(const std::string& source, const accuracy::Options& options,
                    reports::Results& results) {
  for (const Selection& method : options.methods)
    accuracy::study_discretisation(source, method, options, results);
}

}  // namespace

int accuracy(Arguments& arguments) {
  accuracy::Options options;
  std::vector<std::string> specs;
  std::vector<std::string> data;
  std::string family_name;
  std::string baseline_path;
  std::string folder = "tinbench-accuracy";
  std::optional<double> tolerance;
  arguments.list("-m,--methods", "M,N", specs,
                 "Surface methods, or those of one other family (all)");
  arguments.text("--family", "NAME", family_name,
                 "interpolate, grid, volume or simplify (that of the methods)");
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
                   "--family volume -d franke:10k", "-m bottom-up,collapse -d tile.laz",
                   "-d survey.csv --check control.csv --baseline old/results.json"});
  if (options.folds > 0 && !options.check_file.empty())
    throw InputError("give --check or --folds, not both");

  if (specs.empty()) specs = {"all"};
  if (family_name.empty()) {
    const std::string& of_methods = family_for(specs).name;
    family_name = of_methods == "volume" || of_methods == "simplify"
                      ? of_methods
                      : (is_terranni(specs[0]) ? "grid" : "interpolate");
  }
  const std::map<std::string, decltype(&accuracy::study)> studies{
      {"interpolate", accuracy::study},
      {"grid", study_terranni},
      {"volume", accuracy::study_volumes},
      {"simplify", accuracy::study_simplifiers}};
  if (!studies.contains(family_name))
    throw InputError("--family must be interpolate, grid, volume or simplify");
  if ((family_name == "volume" || family_name == "simplify") &&
      (options.folds > 0 || !options.check_file.empty()))
    throw InputError("--check and --folds are for surface methods");
  for (const Selection& method : select_modules(find_family(family_name), specs)) {
    if (!method.module.is(Module::peer)) options.methods.push_back(method);
  }
  if (options.methods.empty())
    throw InputError("a peer is only for `compare --family interpolate`");
  const reports::Results baseline =
      baseline_path.empty() ? reports::Results() : read_results(baseline_path);
  make_folder(folder);
  reports::Results results = new_results("Accuracy of surface methods", arguments.command_line());
  for (const std::string& source : data.empty() ? std::vector<std::string>{"herva:10k"} : data) {
    studies.at(family_name)(source, options, results);
  }
  if (!baseline_path.empty()) accuracy::apply_baseline(baseline, tolerance.value_or(0.05), results);
  publish(results, folder);
  return exit_status(results);
}

}  // namespace tinbench::cli
