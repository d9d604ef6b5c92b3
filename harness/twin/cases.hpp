#pragma once

// The jobs on which two sides are compared.

#include "harness/compare/compare.hpp"
#include "harness/twin/options.hpp"
#include "harness/twin/sides.hpp"

namespace tinbench::twin {

/// One side of one case: a worker, or else a benchmark in a program.
struct Runner {
  std::unique_ptr<Worker> worker;
  std::string program;
  reports::Cell cell;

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

/// A case for each module and dataset, or for each benchmark that both sides have. Describes the
/// datasets in `results`. The cases point into `cache`. Throws InputError.
std::vector<Case> make_cases(const std::array<Side, 2>& sides, const Options& options,
                             DataCache& cache, reports::Results& results);

}  // namespace tinbench::twin
