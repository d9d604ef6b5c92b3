#pragma once

#include <string>
#include <vector>

namespace tinbench {

/// One run of the program on a worker.
struct RemoteJob {
  std::vector<std::string> arguments;
  std::string input;   ///< A local file that becomes its standard input; may be empty.
  std::string output;  ///< The local file that gets its standard output, once it has succeeded.
  bool timed = false;  ///< It waits until no other timed job runs on its machine.
};

/// Hands the jobs to Dask, which schedules and retries them. `folder` is for working files.
/// Throws SetupError for a bad address or input, Interrupted, or ChildFailure.
void run_on_cluster(const std::string& address, const std::vector<RemoteJob>& jobs,
                    const std::string& folder);

}  // namespace tinbench
