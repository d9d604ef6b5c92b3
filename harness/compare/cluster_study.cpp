#include "harness/compare/cluster_study.hpp"

#include <unistd.h>

#include <filesystem>

#include "algorithms/core/errors.hpp"
#include "platform/cluster.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench {
namespace {

std::vector<Experiment> parts_of(const Study& study) {
  std::vector<Experiment> parts;
  for (const Experiment& experiment : study.experiments) {
    for (const std::string& source : experiment.data)
      parts.emplace_back(experiment).data = {source};
  }
  return parts;
}

void collect(const std::vector<RemoteJob>& jobs, reports::Results& results) {
  for (const RemoteJob& job : jobs) {
    if (!std::filesystem::exists(job.output)) continue;
    const reports::Results part = read_results(job.output);
    if (results.cells.empty()) results.machine = part.machine;
    for (const auto& [key, value] : part.machine) {
      if (results.machine[key] != value) results.machine[key] = "differs between workers";
    }
    results.cells.insert(results.cells.end(), part.cells.begin(), part.cells.end());
    for (const reports::DatasetInfo& data : part.datasets) {
      if (std::ranges::count(results.datasets, data.name, &reports::DatasetInfo::name) == 0)
        results.datasets.push_back(data);
    }
  }
}

}  // namespace

void run_part(const Study& study, std::size_t part, reports::Results& results) {
  const std::vector<Experiment> parts = parts_of(study);
  if (part >= parts.size()) throw InputError(fmt::format("--part must be below {}", parts.size()));
  run_experiment(parts[part], results);
  if (results.interrupted) throw Interrupted();
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  const char* worker = std::getenv("TINBENCH_DASK_WORKER");
  for (reports::Cell& cell : results.cells) {
    cell.machine = results.machine;
    cell.machine["host"] = host.data();
    if (worker != nullptr) cell.machine["worker"] = worker;
  }
}

void spread_study(const Study& study, const std::vector<std::string>& words,
                  const std::string& scheduler, reports::Results& results) {
  const ScratchFolder scratch;
  std::vector<RemoteJob> jobs;
  for (const Experiment& part : parts_of(study)) {
    if (part.data[0] == "-") throw InputError("a cluster's workers cannot read standard input");
    const std::string number = std::to_string(jobs.size());
    std::vector<std::string>& arguments =
        jobs.emplace_back(RemoteJob{words, "", scratch.path() + "/" + number, true}).arguments;
    arguments.insert(arguments.begin() + 1, {"--part", number});
  }
  try {
    run_on_cluster(scheduler, jobs, scratch.path());
  } catch (const Interrupted&) {
    results.interrupted = true;
  } catch (...) {
    collect(jobs, results);
    throw;
  }
  collect(jobs, results);
}

}  // namespace tinbench
