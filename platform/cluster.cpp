#include "platform/cluster.hpp"

#include <sys/wait.h>

#include <fmt/core.h>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <thread>

#include "embedded/dask_runner.hpp"
#include "platform/child.hpp"
#include "platform/exit_status.hpp"
#include "platform/python.hpp"

namespace tinbench {
namespace {

/// Each job is four fields and its arguments; all end in a zero byte, which no name can hold.
std::string list_of(const std::vector<RemoteJob>& jobs) {
  std::string list;
  for (const RemoteJob& job : jobs) {
    list += fmt::format("{1}{0}{2}{0}{3:d}{0}{4}{0}", '\0', job.input, job.output, job.timed,
                        job.arguments.size());
    for (const std::string& word : job.arguments) list += word + '\0';
  }
  return list;
}

int wait_unless_interrupted(pid_t child) try {
  int ended = 0;
  for (; waitpid(child, &ended, WNOHANG) == 0; throw_if_interrupted())
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
  return ended;
} catch (const Interrupted&) {
  kill(child, SIGKILL);
  waitpid(child, nullptr, 0);
  throw;
}

}  // namespace

void run_on_cluster(const std::string& address, const std::vector<RemoteJob>& jobs,
                    const std::string& folder) {
  const std::string list = folder + "/jobs";
  const std::string failure = folder + "/failure";
  if (!(std::ofstream(list) << list_of(jobs)).flush()) throw SetupError(list + ": cannot write it");
  std::filesystem::remove(failure);
  std::vector<std::string> words = python_script(embedded::dask_runner);
  words.insert(words.end(), {address, own_program(), list, failure});
  const int ended = wait_unless_interrupted(spawn(words, {}));
  throw_if_interrupted();
  if (ended == 0) return;
  std::ostringstream stated;
  stated << std::ifstream(failure).rdbuf();
  const std::string cause =
      stated.str().empty() ? "Dask's client failed: " + describe_exit(ended) : stated.str();
  if (WIFEXITED(ended) && WEXITSTATUS(ended) == status::bad_input) throw SetupError(cause);
  throw ChildFailure(cause);
}

}  // namespace tinbench
