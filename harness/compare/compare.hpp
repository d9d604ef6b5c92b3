#pragma once

#include "datasets/loading.hpp"
#include "datasets/synthetic/noise.hpp"
#include "harness/worker/worker.hpp"
#include "terrain/regrid.hpp"

#include <set>

namespace tinbench {

/// Some modules of one family on some datasets.
struct Experiment {
  std::vector<Selection> modules;
  std::vector<std::string> data;
  std::vector<std::size_t> sizes;  ///< If given, each dataset is run at each size.
  std::vector<int> threads{1};
  int rounds = 7;
  double budget = 15;  ///< A cell with three samples stops once it has used this many seconds.
  Limits limits;
  LoadOptions load;
  terrain::Regridding regridding;
  Contract contract;
  /// Gives each mesh's statistics, and its agreement with each peer's.
  bool compares_meshes = true;
  /// Draws of each dataset that can vary. All are verified and give figures; the first is timed.
  int seeds = 1;
  Noise noise;
  /// If not 0, surface methods are cross-validated at this many points, in place of being timed.
  std::size_t check_points = 0;
  std::set<std::string>
      as_files;                ///< Generators in `data` whose sizes are subsets, as a file's are.
  std::set<std::string> only;  ///< If not empty, the names of the datasets to run.
  /// If not 0, a family that takes queries gets this many at random places, and not in rows.
  std::size_t scattered_queries = 0;
  int run = 0;  ///< Its place in a study.
  std::function<void()>
      after_source;  ///< If set, it is called as each source of `data` is finished.
};

/// Errors vary with the seed, so a sweep of methods that have them gets several.
inline int seeds_for_sweep(const Experiment& experiment) {
  return experiment.modules.front().family->accuracy == Family::Accuracy::nothing ? 1 : 7;
}

/// Verifies and times every cell, and adds them to `results`. Within a dataset the modules take
/// turns in a new order each round. On Ctrl-C it keeps what is finished and sets `interrupted`.
/// Throws InputError before any timing if a dataset cannot be opened.
void run_experiment(const Experiment& experiment, reports::Results& results);

/// The results cell for the outcome of a module's first, verified run.
reports::Cell make_cell(const Selection& selection, const Problem& problem, int threads,
                        const Outcome& outcome);

/// A dataset as a family's modules get it, with its entry in the results.
struct Posed {
  Problem problem;
  reports::DatasetInfo info;
};

/// Merges repeats, projects degrees, makes up whatever else the family needs, and applies the
/// contract's terms on input.
Posed load_for(const Family& family, Dataset data, LoadOptions options, Contract contract,
               const terrain::Regridding& regridding = {}, bool with_pictures = false);

/// The same for a saved case; nothing if the source is no such file.
std::optional<Posed> load_case(const Family& family, const std::string& source,
                               const Contract& contract);

}  // namespace tinbench
