#include "harness/accuracy/accuracy.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "algorithms/core/errors.hpp"
#include "datasets/heights.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/synthetic/noise.hpp"
#include "datasets/text/strings.hpp"
#include "harness/accuracy/baseline.hpp"
#include "harness/results/provenance.hpp"
#include "harness/results/ranks.hpp"
#include "harness/results/summary.hpp"
#include "harness/statistics/statistics.hpp"
#include "harness/worker/sweep.hpp"
#include "platform/exit_status.hpp"
#include "platform/notes.hpp"
#include "terrain/reporting/new_results.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench::accuracy {
namespace {

/// The family named, or else the first with an accuracy study that has the methods.
const Family& studied_family(const Request& request) {
  const auto is_studied = [](const Family& family) {
    return family.accuracy != Family::Accuracy::nothing;
  };
  if (request.family.empty()) return family_for(request.specs, is_studied);
  std::vector<std::string> names;
  for (const Family& family : families()) {
    if (is_studied(family) && request.family == family.name) return family;
    if (is_studied(family)) names.push_back(family.name);
  }
  throw InputError("--family must be one of " + join(names, ", "));
}

auto study_of(const Family& family) {
  switch (family.accuracy) {
    case Family::Accuracy::discretisation: return study_discretisation;
    case Family::Accuracy::net_volume: return study_volumes;
    case Family::Accuracy::residuals: return study_simplifiers;
    default: return study_heights;
  }
}

/// An outside method that fails becomes a row, and the others are measured without it.
void study_source(const Family& family, const std::string& source, Options options,
                  reports::Results& results) {
  while (!options.methods.empty()) {
    try {
      reports::Results with_it = results;
      study_of(family)(source, options, with_it);
      results = std::move(with_it);
      return;
    } catch (const ModuleFailure& failure) {
      const Outcome& outcome = failure.outcome;
      results.cells.push_back({.family = family.name,
                               .algorithm = failure.module.spec,
                               .dataset = source,
                               .status = outcome.status,
                               .detail = outcome.detail});
      add_verdict(source,
                  fmt::format("{} was not measured. {}: {}", failure.module.spec,
                              name_of(outcome.status), outcome.detail),
                  results);
      std::erase_if(options.methods,
                    [&](const Selection& method) { return method.spec == failure.module.spec; });
    }
  }
}

}  // namespace

void add_asked_noise(Dataset& data, const std::string& source, const Options& options) {
  require_heights(data);
  if (options.noise > 0 && data.surface.empty())
    throw_input_error(source, "--noise is for the analytic surfaces");
  add_noise(data, {options.noise}, options.load.read.seed);
}

Loaded load_samples(const std::string& source, const Options& options) {
  LoadOptions load = options.load;
  load.read.prefer_ground = true;
  Dataset data = read_dataset(source, load.read);
  add_asked_noise(data, source, options);
  return prepare(std::move(data), load);
}

void add_verdict(const std::string& dataset, const std::string& sentence,
                 reports::Results& results) {
  results.verdict += fmt::format("{}{}: {}", results.verdict.empty() ? "" : "\n",
                                 std::filesystem::path(dataset).filename().string(), sentence);
}

reports::Cell timed_cell(const Selection& method, const std::string& dataset, std::size_t points,
                         double seconds, int threads) {
  reports::Cell cell{method.family->name, method.spec, dataset, points, threads,
                     reports::Status::ok, {seconds}};
  cell.median = median_interval(cell.seconds);
  record_module(method, cell);
  return cell;
}

Reply run(Request request) {
  Options& options = request.options;
  if (options.asks_for_folds() && !options.check_file.empty())
    throw InputError("give --check or --folds, not both");
  if (options.block_side > 0 && !options.fold_field.empty())
    throw InputError("give --blocks or --fold-by, not both");
  if (request.specs.empty()) request.specs = {"all"};
  if (request.data.empty()) request.data = {"herva:10k"};
  const Family& family = studied_family(request);
  if ((family.accuracy == Family::Accuracy::net_volume ||
       family.accuracy == Family::Accuracy::residuals) &&
      (options.asks_for_folds() || !options.check_file.empty()))
    throw InputError("--check and --folds are for surface methods");
  const terrain::SurfaceOptions& surface = options.surface;
  if (family.accuracy != Family::Accuracy::heights &&
      (options.extrapolate || !surface.breaklines.empty() || surface.trim || surface.fill_holes ||
       surface.remove_flats || surface.boundary.is_active()))
    throw InputError("--extrapolate, breaklines and boundaries are for surface methods");
  if (family.accuracy != Family::Accuracy::heights && options.checks != Options().checks)
    warn_ignored("--checks", "it is for surface methods");
  if (family.accuracy == Family::Accuracy::discretisation &&
      (options.asks_for_folds() || !options.check_file.empty() || options.noise > 0 ||
       !options.sizes.empty()))
    warn_ignored("--check, --folds, --noise or --sizes",
                 "terranni is compared with exact natural neighbours");
  for (const Selection& method : select_modules(family, request.specs)) {
    if (!method.module.is(Module::peer)) options.methods.push_back(method);
  }
  if (options.methods.empty())
    throw InputError("a peer is only for `compare --family interpolate`");
  if (!request.sweeps.empty() && family.accuracy != Family::Accuracy::heights)
    add_note(
        "each variant is measured, but only `compare` gives this family's effects and winners");
  options.methods = sweep_modules(options.methods, request.sweeps, options.limits);
  if (!terms_of(agree_contracts(options.methods, options.contract, options.limits)).empty())
    add_note("warning: a contract's terms on input have no effect here");
  const reports::Results baseline =
      request.baseline.empty() ? reports::Results() : read_results(request.baseline);
  make_folder(options.folder);

  reports::Results results = new_results(std::string(accuracy_title), request.command);
  results.settings = {{"seed", std::to_string(options.load.read.seed)},
                      {"checks", std::to_string(options.checks)},
                      {"folds", std::to_string(options.folds)},
                      {"threads", std::to_string(options.threads)}};
  const LoadWatch load;
  for (const std::string& source : request.data) study_source(family, source, options, results);
  add_ranks(results);
  record_inputs(options.methods, results);
  record_load(load, results);
  if (!request.baseline.empty()) apply_baseline(baseline, request.tolerance, results);
  const bool none_measured =
      std::ranges::count(results.cells, reports::Status::ok, &reports::Cell::status) == 0;
  const int result = exit_status(results);
  Reply reply = publish(results, options.folder,
                        none_measured && result == status::fine ? status::not_measured : result);
  if (request.json) reply.text = reports::to_json(results);
  return reply;
}

}  // namespace tinbench::accuracy
