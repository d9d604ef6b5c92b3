#include "harness/compare/run.hpp"

#include "algorithms/core/errors.hpp"
#include "datasets/text/strings.hpp"
#include "harness/compare/checkpoint.hpp"
#include "harness/compare/cluster_study.hpp"
#include "harness/results/effects.hpp"
#include "harness/results/provenance.hpp"
#include "harness/results/summary.hpp"
#include "harness/worker/sweep.hpp"
#include "platform/notes.hpp"
#include "reports/text.hpp"
#include "terrain/reporting/new_results.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench {
namespace {

void choose_device(Selection& selection, terranni::Plan::Backend device) {
  using terrain::device_choice;
  if (selection.settings.has(device_choice) &&
      selection.settings[device_choice] == terranni::Plan::Backend::automatic)
    selection = selection.with(
        device_choice.name, split(device_choice.choices, '|').at(static_cast<std::size_t>(device)));
}

Study study_for(const CompareRequest& request) {
  Experiment experiment = request.experiment;
  Study study;
  if (request.study.empty()) {
    const Family& family =
        request.family.empty() ? family_for(request.specs) : find_family(request.family);
    experiment.modules =
        sweep_modules(select_modules(family, request.specs), request.sweeps, experiment.limits);
    if (!request.sweeps.empty() && request.chooses_seeds)
      experiment.seeds = seeds_for_sweep(experiment);
    if (experiment.data.empty()) experiment.data = family.default_data;
    study = {"Comparison: " + family.name, {experiment}};
  } else if (!request.specs.empty() || !experiment.sizes.empty() || !request.family.empty() ||
             !request.sweeps.empty()) {
    throw InputError("a study names its own modules, sweeps and sizes");
  } else {
    study = read_study(request.study, experiment);
  }
  for (Experiment& each : study.experiments) {
    for (Selection& selection : each.modules) {
      if (request.device) choose_device(selection, *request.device);
    }
  }
  const auto any_module = [&](const auto& test) {
    return std::ranges::any_of(study.experiments, [&](const Experiment& e) {
      return std::ranges::any_of(e.modules, test);
    });
  };
  if (request.device &&
      !any_module([](const Selection& s) { return s.settings.has(terrain::device_choice); }))
    warn_ignored("--device", "none of these modules has a choice of device");
  if (request.experiment.threads != std::vector{1} &&
      !any_module([](const Selection& s) { return s.module.is(Module::threaded); }))
    warn_ignored("--threads", "none of these modules uses threads");
  return study;
}

void record_settings(const Experiment& experiment, reports::Results& results) {
  results.settings = {{"rounds", std::to_string(experiment.rounds)},
                      {"seed", std::to_string(experiment.load.read.seed)},
                      {"seeds", std::to_string(experiment.seeds)},
                      {"budget", fmt::format("{}", experiment.budget)},
                      {"timeout", fmt::format("{}", experiment.limits.seconds)}};
}

/// Runs the experiments here. With a checkpoint, it passes over the sources that this has finished.
void run_study(const Study& study, const std::optional<Checkpoint>& checkpoint,
               reports::Results& results) {
  const std::size_t resumed = checkpoint ? checkpoint->resume(results) : 0;
  std::size_t sources = 0;
  for (Experiment each : study.experiments) {
    const std::size_t passed = std::min(each.data.size(), resumed - std::min(resumed, sources));
    each.data.erase(each.data.begin(), each.data.begin() + static_cast<std::ptrdiff_t>(passed));
    sources += passed;
    each.after_source = [&] {
      record_inputs(each.modules, results);
      if (checkpoint) checkpoint->save(results, ++sources);
    };
    if (!each.data.empty() && !results.interrupted) run_experiment(each, results);
  }
}

}  // namespace

Reply run_comparison(const CompareRequest& request) {
  const Study study = study_for(request);
  catch_interrupts();
  reports::Results results = new_results(study.title, request.command);
  if (request.part != SIZE_MAX) {
    run_part(study, request.part, results);
    return {.text = reports::to_json(results)};
  }
  for (const auto& [name, source] : study.inputs) {
    // An input may have come from the environment.
    if (request.experiment.data.empty())
      results.command += " -d " + reports::escape_shell(name + "=" + source);
  }
  make_folder(request.folder);
  record_settings(request.study.empty() ? study.experiments.front() : request.experiment, results);
  const LoadWatch load;
  std::optional<Checkpoint> checkpoint;
  if (!request.study.empty()) checkpoint.emplace(request.folder);
  int result = status::fine;
  // A late dataset is bad, or the cluster failed: what was measured is still worth keeping.
  const auto stop_early = [&](const std::exception& error, int because) {
    if (results.cells.empty()) throw;
    add_note(error.what());
    results.interrupted = true;
    result = because;
  };
  try {
    if (request.scheduler.empty()) {
      run_study(study, checkpoint, results);
    } else {
      spread_study(study, request.remote_words, request.scheduler, results);
    }
  } catch (const InputError& error) {
    stop_early(error, status::bad_input);
  } catch (const SetupError& error) {
    stop_early(error, status::bad_input);
  } catch (const std::runtime_error& error) {
    stop_early(error, status::fine);
  }
  if (results.cells.empty() && results.interrupted) throw Interrupted();
  const bool is_here = request.scheduler.empty();
  settle_claims(study.claims, is_here ? study.experiments : std::span<const Experiment>(),
                study.budget, results);
  for (const Experiment& each : study.experiments) record_inputs(each.modules, results);
  if (is_here) record_load(load, results);
  summarise(results);
  summarise_sweeps(results);
  Reply reply =
      publish(results, request.folder, result != status::fine ? result : exit_status(results));
  if (checkpoint && !results.interrupted) checkpoint->remove();
  return reply;
}

}  // namespace tinbench
