#include "harness/accuracy/accuracy.hpp"

#include "cli/options.hpp"

namespace tinbench::cli {

int accuracy(Arguments& arguments) {
  accuracy::Request request;
  accuracy::Options& options = request.options;
  std::optional<double> tolerance;
  arguments.list("-m,--methods", "M,N", request.specs,
                 "Surface methods, yours among them, or those of one other family (all)");
  arguments.text("--family", "NAME", request.family,
                 "interpolate, grid, volume or simplify (that of the methods)");
  arguments.list("-d,--data", "DATA", request.data,
                 "A file, or herva, herva-tilted, franke, plane or cliff with a count (herva:10k)");
  add_sweeps(arguments, request.sweeps);
  arguments.text("--check", "POINTS", options.check_file,
                 "Independent check points, in place of leave-one-out");
  arguments.text(
      "--cover", "NAME", options.cover_field,
      "Their column or field that tells open ground from vegetated (found by its values)");
  arguments.number("--check-rmse", options.check_rmse, non_negative,
                   "The vertical RMSE of their own survey, in the data's unit of height");
  arguments.count("--folds", options.folds, {2, 1000},
                  "K-fold cross-validation, in place of leave-one-out");
  arguments.number("--blocks", options.block_side, positive,
                   "Make the folds of squares of this side");
  arguments.text("--fold-by", "NAME", options.fold_field,
                 "Make them by this column or field; a LAS file has flight-line");
  arguments.flag("--extrapolate", options.extrapolate, "Check outside the data too");
  arguments.count("--checks", options.checks, {10, 1e9}, "The most points to check at (10k)");
  arguments.number("--noise", options.noise, non_negative,
                   "Add normal noise of this deviation to an analytic surface");
  add_sizes(arguments, options.sizes,
            "Sample sizes for the order of convergence (1/27 of the points to all)");
  arguments.text("--baseline", "FILE", request.baseline,
                 "Exit with 1 if an error has grown over this results.json");
  arguments.percent("--tolerance", tolerance, "How much it may grow (5%)");
  arguments.text("-o,--output", "DIR", options.folder,
                 "Where results.json and report.html go (tinbench-accuracy)");
  arguments.flag("--json", request.json, "Print the results as JSON");
  add_threads(arguments, options.threads);
  add_contract(arguments, options.contract);
  add_limits(arguments, options.limits);
  add_surface_options(arguments, options.surface);
  add_load_options(arguments, options.load);
  arguments.parse({"-d tile.laz", "-m facet,gwr:model=cubic -d franke:5k --noise 0.5",
                   "--family volume -d franke:10k", "-m bottom-up,collapse -d tile.laz",
                   "-d survey.csv --check control.csv --baseline old/results.json"});
  if (request.baseline.empty()) arguments.warn_if_given({"--tolerance"}, "no --baseline is given");
  if (!options.check_file.empty())
    arguments.warn_if_given({"--checks"}, "all the points of --check are used");
  if (options.check_file.empty())
    arguments.warn_if_given({"--cover", "--check-rmse"}, "no --check is given");
  request.tolerance = tolerance.value_or(request.tolerance);
  request.command = arguments.command_line();
  return show(accuracy::run(std::move(request)));
}

}  // namespace tinbench::cli
