#include "platform/child.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <sys/personality.h>
#include <sys/syscall.h>
#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>
#include <utility>

namespace tinbench {
namespace {

namespace fs = std::filesystem;

volatile std::sig_atomic_t interrupted = 0;
std::set<pid_t> supervised;

std::vector<pid_t> children_of_this_process() {
  std::vector<pid_t> children;
  std::ifstream list(fmt::format("/proc/self/task/{}/children", getpid()));
  for (pid_t pid = 0; list >> pid;) children.push_back(pid);
  if (list.is_open()) return children;
  // Some kernels keep no such list.
  for (const fs::directory_entry& entry : fs::directory_iterator("/proc")) {
    const long pid = std::strtol(entry.path().filename().c_str(), nullptr, 10);
    siginfo_t info{};
    if (pid > 0 && waitid(P_PID, static_cast<id_t>(pid), &info, WEXITED | WNOHANG | WNOWAIT) == 0) {
      children.push_back(static_cast<pid_t>(pid));
    }
  }
  return children;
}

/// The soft limit on file locks that marks a child of ours and all its descendants. Linux enforces
/// no such limit, every process inherits it, and it can be read even from one that has ended.
rlim_t own_mark() { return (rlim_t{1} << 40) + static_cast<rlim_t>(getpid()); }

bool bears_mark(pid_t pid) {
  rlimit locks{};
  return prlimit(pid, RLIMIT_LOCKS, nullptr, &locks) == 0 &&
         locks.rlim_cur == std::min(own_mark(), locks.rlim_max - 1);
}

std::string last_error() { return std::generic_category().message(errno); }

/// This process is a subreaper, so whatever a dead child started has become its own child. It may
/// also have children that it never started: a shell's, whose process it took over.
void end_orphans() {
  for (bool found = true; found;) {
    found = false;
    for (const pid_t pid : children_of_this_process()) {
      if (supervised.contains(pid) || !bears_mark(pid)) continue;
      kill(pid, SIGKILL);
      found = waitpid(pid, nullptr, 0) == pid || found;
    }
  }
}

/// Between fork and exec, so it allocates nothing.
void apply(const SpawnOptions& options, rlim_t mark) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (options.output >= 0) {
    setpgid(0, 0);
    rlimit locks{};
    getrlimit(RLIMIT_LOCKS, &locks);
    locks.rlim_cur = std::min(mark, locks.rlim_max - 1);
    setrlimit(RLIMIT_LOCKS, &locks);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
    dup2(options.is_silent ? open("/dev/null", O_WRONLY | O_CLOEXEC) : options.output,
         STDOUT_FILENO);
    dup2(options.output, STDERR_FILENO);
  }
  if (options.dialogue >= 0) {
    dup2(options.dialogue, STDIN_FILENO);
    dup2(options.dialogue, STDOUT_FILENO);
  }
  if (options.channel >= 0) fcntl(dup2(options.channel, 3), F_SETFD, 0);
  if (options.has_fixed_addresses) personality(ADDR_NO_RANDOMIZE);
  const rlimit no_core_files{0, 0};
  setrlimit(RLIMIT_CORE, &no_core_files);
#ifndef __SANITIZE_ADDRESS__  // Its shadow memory would count.
  const rlimit memory{options.memory_limit, options.memory_limit};
  if (options.memory_limit > 0) setrlimit(RLIMIT_DATA, &memory);
#endif
  if (options.processor >= 0) {
    cpu_set_t only;
    CPU_ZERO(&only);
    CPU_SET(options.processor, &only);
    sched_setaffinity(0, sizeof only, &only);
  }
  if (!options.directory.empty() && chdir(options.directory.c_str()) != 0) _exit(126);
}

std::vector<char*> pointers_to(std::vector<std::string>& strings) {
  std::vector<char*> pointers(strings.size() + 1);
  std::ranges::transform(strings, pointers.begin(), [](std::string& text) { return text.data(); });
  return pointers;
}

std::string with_last_words(const std::string& cause, std::string_view output) {
  constexpr const char* blanks = " \t\r\n";
  output = output.substr(0, output.find_last_not_of(blanks) + 1);
  if (output.empty()) return cause;
  return fmt::format("{}; it last printed: {}", cause,
                     output.substr(output.find_first_not_of(blanks, output.rfind('\n') + 1), 200));
}

}  // namespace

ChildFailure::ChildFailure(const std::string& what_happened, bool timeout, std::string_view output)
    : std::runtime_error(with_last_words(what_happened, output)),
      timed_out(timeout),
      cause(what_happened) {}

Deadline deadline_after(double seconds) {
  return std::chrono::steady_clock::now() +
         std::chrono::microseconds(static_cast<std::int64_t>(1e6 * std::min(seconds, 1e8)));
}

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { interrupted = 1; };
  action.sa_flags =
      static_cast<int>(SA_RESETHAND | SA_RESTART);  // A second Ctrl-C ends it at once.
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

void release_interrupts() {
  std::signal(SIGINT, SIG_DFL);
  std::signal(SIGTERM, SIG_DFL);
  throw_if_interrupted();
}

void throw_if_interrupted() {
  if (interrupted != 0) throw Interrupted();
}

std::string find_program(const std::string& name) {
  const auto runs = [](const std::string& path) {
    return access(path.c_str(), X_OK) == 0 && !fs::is_directory(path);
  };
  if (name.find('/') != std::string::npos) {
    if (!runs(name)) throw SetupError(name + ": there is no such program, or it is not executable");
    return fs::absolute(name);
  }
  const char* search_path = std::getenv("PATH");
  std::istringstream folders(search_path != nullptr ? search_path : "/usr/bin:/bin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (const fs::path path = fs::path(folder) / name; runs(path)) return fs::absolute(path);
  }
  throw SetupError(name + ": there is no such program on the PATH");
}

bool has_program(const std::string& name) try {
  return !find_program(name).empty();
} catch (const SetupError&) {
  return false;
}

std::string own_program() { return fs::read_symlink("/proc/self/exe"); }

pid_t spawn(const std::vector<std::string>& words, const SpawnOptions& options) {
  std::vector<std::string> arguments = words;
  arguments[0] = find_program(words[0]);
  std::vector<std::string> overrides = options.overrides;
  if (!options.temporary_directory.empty())
    overrides.push_back("TMPDIR=" + options.temporary_directory);
  std::vector<std::string> variables = overrides;
  for (char** variable = environ; *variable != nullptr; ++variable) {
    const std::string_view start(*variable, std::strcspn(*variable, "=") + 1);
    if (std::ranges::none_of(overrides,
                             [&](const std::string& ours) { return ours.starts_with(start); }))
      variables.emplace_back(*variable);
  }
  for (const std::string& variable : options.variables) {
    if (std::getenv(variable.substr(0, variable.find('=')).c_str()) == nullptr)
      variables.push_back(variable);
  }
  const std::vector<char*> argument_pointers = pointers_to(arguments);
  const std::vector<char*> variable_pointers = pointers_to(variables);
  const rlim_t mark = own_mark();
  const pid_t pid = fork();
  if (pid < 0) throw ChildFailure("cannot start a process: " + last_error());
  if (pid > 0) return pid;
  apply(options, mark);
  execvpe(argument_pointers[0], argument_pointers.data(), variable_pointers.data());
  _exit(127);
}

std::string describe_exit(int status) {
  if (!WIFSIGNALED(status)) return fmt::format("it exited with status {}", WEXITSTATUS(status));
  const char* name = sigabbrev_np(WTERMSIG(status));
  return fmt::format("it was killed by SIG{} ({})", name != nullptr ? name : "?",
                     strsignal(WTERMSIG(status)));
}

Child::Child(const std::vector<std::string>& words, SpawnOptions options) {
  find_program(words[0]);
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw ChildFailure("cannot make a pipe: " + last_error());
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  options.output = ends[1];
  pipe_ = ends[0];
  fcntl(pipe_, F_SETFL, O_NONBLOCK);
  pid_ = spawn(words, options);
  close(ends[1]);
  supervised.insert(pid_);
  end_notice_ = static_cast<int>(syscall(SYS_pidfd_open, pid_, 0));
}

Child::~Child() {
  if (status_ < 0) {
    kill(-pid_, SIGKILL);
    kill(pid_, SIGKILL);
    waitpid(pid_, nullptr, 0);
  }
  supervised.erase(pid_);
  end_orphans();
  if (pipe_ >= 0) close(pipe_);
  if (end_notice_ >= 0) close(end_notice_);
}

void Child::clear_output() {
  tail_.clear();
  printed_ = 0;
}

void Child::drain() {
  constexpr std::size_t kept = 1 << 20;
  constexpr std::size_t flood = std::size_t{64} << 20;
  std::array<char, 65536> block;  // NOLINT(*-member-init)
  while (pipe_ >= 0) {
    const ssize_t size = read(pipe_, block.data(), block.size());
    if (size == 0) close(std::exchange(pipe_, -1));
    if (size <= 0) return;
    if (tail_.size() > 2 * kept) tail_.erase(0, kept);
    tail_.append(block.data(), size);
    printed_ += size;
    if (printed_ > flood) throw ChildFailure("it flooded its output with over 64 MiB");
  }
}

ChildFailure Child::failure(const std::string& cause) {
  drain();
  return ChildFailure(cause, false, tail_);
}

void Child::interrupt(int signal) {
  if (status_ < 0) kill(pid_, signal);
  for (const Deadline deadline = deadline_after(0.5); status_ < 0 && !has_passed(deadline);)
    wait_once(-1, 0, Deadline::max());
  drain();
}

bool Child::wait_once(int descriptor, short events, Deadline deadline) {
  throw_if_interrupted();
  if (has_passed(deadline)) throw ChildFailure("it ran out of time", true);
  std::array<pollfd, 3> watched{
      {{descriptor, events, 0}, {pipe_, POLLIN, 0}, {end_notice_, POLLIN, 0}}};
  poll(watched.data(), watched.size(), pipe_ >= 0 ? 50 : 1);
  if (watched[1].revents != 0) drain();
  if (watched[0].revents != 0) return true;
  int status = 0;
  rusage usage{};
  if (status_ < 0 && wait4(pid_, &status, WNOHANG, &usage) == pid_) {
    status_ = status;
    peak_bytes_ = 1024 * static_cast<std::size_t>(usage.ru_maxrss);
  }
  return false;
}

void Child::await(int descriptor, short events, Deadline deadline) {
  while (!wait_once(descriptor, events, deadline)) {
    if (status_ >= 0) throw failure(describe_exit(status_));
  }
}

void Child::finish(Deadline deadline) {
  while (status_ < 0) wait_once(-1, 0, deadline);
  drain();
  if (status_ != 0) throw failure(describe_exit(status_));
}

std::string run_to_end(const std::vector<std::string>& words, const SpawnOptions& options,
                       double seconds) {
  Child child(words, options);
  child.finish(deadline_after(seconds));
  return child.output();
}

}  // namespace tinbench
