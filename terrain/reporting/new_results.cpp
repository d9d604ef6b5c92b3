#include "terrain/reporting/new_results.hpp"

#include "algorithms/core/parallel.hpp"
#include "algorithms/core/tuning.hpp"
#include "oracles/exact.hpp"
#include "oracles/peers.hpp"
#include "platform/machine.hpp"

namespace tinbench {

reports::Results new_results(std::string title, std::string command) {
  reports::Results results{std::move(title), std::move(command), time_stamp(), false,
                           describe_machine()};
  results.machine.insert({{"cores", std::to_string(available_threads())},
                          {"cgal", oracle::cgal_version()},
                          {"qhull", oracle::qhull_version()},
                          {"tbb", thread_library_version()}});
  if (const std::string changed = to_string(tuning); !changed.empty())
    results.machine["tuning"] = changed;
  return results;
}

}  // namespace tinbench
