#pragma once

// The jobs on which two sides are compared.

#include "harness/compare/compare.hpp"
#include "harness/twin/google_benchmark.hpp"
#include "harness/twin/options.hpp"
#include "harness/twin/sides.hpp"

namespace tinbench::twin {

/// One side of one case: a worker, or else a benchmark in a program, or else a plain command.
struct Runner {
  std::unique_ptr<Worker> worker;
  std::string program;
  reports::Cell cell;
  std::optional<Benchmark> benchmark;

  /// Runs a side that has no worker.
  [[nodiscard]] Outcome run_program(const Limits& limits, const BenchmarkRun& how) const;

  /// Runs once. The first failure becomes the cell's status.
  Outcome run(Worker::Mode mode, const Limits& limits);
  [[nodiscard]] bool is(Module::Trait trait) const {
    return worker && worker->selection().module.is(trait);
  }
};

struct Case {
  reports::Pairing pairing;
  std::array<Runner, 2> sides;  ///< The base, then the head.

  [[nodiscard]] bool is_sound() const {
    return sides[0].cell.status == reports::Status::ok &&
           sides[1].cell.status == reports::Status::ok;
  }
};

/// The datasets that earlier runs loaded, so that a search over commits reads each file once.
using DataCache = std::map<std::string, Posed>;

/// For each module, the selection of the base and then that of the head, with their contracts
/// agreed.
struct ModulePairs {
  std::vector<Selection> pairs;
  Contract input_terms;
  bool has_build;
};

/// Requires: each side is a module or a build. Throws InputError.
ModulePairs pair_modules(const std::array<Side, 2>& sides, const Options& options);

/// A case for each module and dataset, or for each of the base's benchmarks. Describes the
/// datasets in `results`. The cases point into `cache`. Throws InputError.
std::vector<Case> make_cases(const std::array<Side, 2>& sides, const Options& options,
                             DataCache& cache, reports::Results& results);

}  // namespace tinbench::twin
