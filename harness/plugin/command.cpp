#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <sys/socket.h>
#include <condition_variable>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <set>
#include <thread>

#include "algorithms/core/errors.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/text/strings.hpp"
#include "harness/plugin/external.hpp"
#include "harness/plugin/text_arrays.hpp"
#include "platform/child.hpp"
#include "platform/memory.hpp"

namespace tinbench {
namespace {

namespace fs = std::filesystem;

/// One pass, so that a path which holds braces is not expanded again.
std::string substitute(std::string_view word,
                       const std::map<std::string_view, std::string>& values) {
  std::string result;
  while (!word.empty()) {
    const auto found = values.find(word.substr(0, word.find('}') + 1));
    result += found != values.end() ? std::string_view(found->second) : word.substr(0, 1);
    word.remove_prefix(found != values.end() ? found->first.size() : 1);
  }
  return result;
}

bool is_larger(const std::string& path, std::size_t limit) {
  std::error_code missing;
  return fs::file_size(path, missing) > limit && !missing;
}

/// A command declines its input by starting {out} with the line "# refused REASON".
void throw_if_refused(const std::string& out) {
  constexpr std::string_view keyword = "refused";
  std::string line;
  if (!fs::is_regular_file(out) || !std::getline(std::ifstream(out), line) ||
      !line.starts_with('#'))
    return;
  std::string_view rest = trim(std::string_view(line).substr(1));
  if (!rest.starts_with(keyword)) return;
  rest.remove_prefix(keyword.size());
  throw Refused(std::string(trim(rest.substr(rest.starts_with(':') ? 1 : 0)).substr(0, 300)));
}

/// Kills a process if a file grows past a limit, for as long as this exists.
class FloodWatch {
 public:
  FloodWatch(pid_t process, const std::vector<std::string>& files, std::size_t limit)
      : thread_([=](const std::stop_token& stop) {
          std::mutex mutex;
          std::unique_lock lock(mutex);
          for (std::condition_variable_any pause; !stop.stop_requested();
               pause.wait_for(lock, stop, std::chrono::milliseconds(5), [] { return false; })) {
            if (std::ranges::any_of(
                    files, [&](const std::string& file) { return is_larger(file, limit); }))
              kill(process, SIGKILL);
          }
        }) {}

 private:
  std::jthread thread_;
};

/// A user's program, and the files that it reads and writes. It runs under the worker, whose parent
/// sees its output, enforces the time limit, and ends every process left.
class Command {
 public:
  Command(const Family& family, const std::vector<std::string>& words)
      : interface_(family.interface),
        blank_(family.answer),
        placeholders_(placeholders_of(interface_)) {
    const Interface& interface = interface_;
    for (std::size_t i = 0; i < placeholders_.size(); ++i) {
      const std::size_t count = interface.inputs.size();
      const std::string_view name =
          i < count ? interface.inputs[i].name : interface.outputs[i - count].name;
      values_[placeholders_[i]] =
          fmt::format("{}/{}.{}", scratch_.path(), name, i == 0 ? "xyz" : "txt");
    }
    values_.try_emplace("{segments}", scratch_.path() + "/segments.txt");
    for (const auto& [placeholder, path] : values_) {
      if (std::ranges::any_of(words, [key = placeholder](const std::string& word) {
            return word.find(key) != std::string::npos;
          }))
        named_.insert(placeholder);
    }
    words_ = words;
  }

  Command(const Command&) = delete;
  Command& operator=(const Command&) = delete;
  /// Lets a program that stayed alive end by itself, so that a profiler can write its file.
  ~Command() {
    if (!dialogue_) return;
    dialogue_.reset();
    waitpid(process_, nullptr, 0);
  }

  Answer run_once(const Problem& problem, Trial& trial) {
    write_inputs(problem, trial);
    trial.clock.restart();
    const pid_t process = spawn(filled_in(trial.threads), {});
    {
      const FloodWatch watch(process, output_files(), limit_);
      siginfo_t info{};
      waitid(P_PID, process, &info, WEXITED | WNOWAIT);
      trial.clock.stop();
    }
    rusage usage{};
    reap(process, usage, true);
    const auto seconds = [](timeval time) {
      return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
    };
    trial.metrics[own_cpu_key] = seconds(usage.ru_utime) + seconds(usage.ru_stime);
    trial.metrics[own_peak_key] = 1024 * static_cast<double>(usage.ru_maxrss);
    return read_outputs(trial);
  }

  /// Starts the program unless it is running, and returns what followed its first "ready".
  const std::string& start(int threads) {
    if (dialogue_) return greeting_;
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
      throw ChildFailure("cannot make a socket");
    process_ = spawn(filled_in(threads), {.dialogue = ends[1]});
    close(ends[1]);
    dialogue_.reset(fdopen(ends[0], "r"));
    return greeting_ = await_ready();
  }

  Answer run_again(const Problem& problem, Trial& trial) {
    start(trial.threads);
    write_inputs(problem, trial);
    if (trial.measures_memory) Memory::reset_peak(process_);
    {
      const FloodWatch watch(process_, output_files(), limit_);
      trial.clock.restart();
      send(fileno(dialogue_.get()), "run\n", 4, MSG_NOSIGNAL);
      await_ready();
      trial.clock.stop();
    }
    trial.metrics[own_peak_key] = trial.measures_memory ? Memory::of(process_).peak : 0;
    trial.metrics[stays_alive_key] = 1;
    throw_if_refused(values_.at("{out}"));
    return read_outputs(trial);
  }

 private:
  [[nodiscard]] std::vector<std::string> filled_in(int threads) const {
    std::map<std::string_view, std::string> values = values_;
    values["{threads}"] = std::to_string(threads);
    std::vector<std::string> words = words_;
    for (std::string& word : words) word = substitute(word, values);
    return words;
  }

  [[nodiscard]] const std::string& output_placeholder(std::size_t i) const {
    return placeholders_[interface_.inputs.size() + i];
  }

  [[nodiscard]] std::vector<std::string> output_files() const {
    std::vector<std::string> files;
    for (std::size_t i = 0; i < interface_.outputs.size(); ++i)
      files.push_back(values_.at(output_placeholder(i)));
    return files;
  }

  void write_inputs(const Problem& problem, const Trial& trial) {
    std::error_code ignored;
    for (const std::string& file : output_files()) fs::remove(file, ignored);
    if (named_.contains("{segments}"))
      write_array(values_.at("{segments}"), {"", Port::Type::indices, 2},
                  problem.items<std::byte>("segments"));
    std::size_t rows = problem.points().size();
    for (std::size_t i = 0; i < interface_.inputs.size(); ++i) {
      const InputPort& port = interface_.inputs[i];
      if (!named_.contains(placeholders_[i]) || placeholders_[i] == "{segments}") continue;
      const Rows array = port.rows(problem, trial.settings);
      write_array(values_.at(placeholders_[i]), port, array);
      rows = std::max(rows, array.size() / port.row_bytes());
    }
    // A mesh with added points may be much larger than its input.
    limit_ = (400 * rows + (1 << 20)) * (named_.contains("{vertices}") ? 100 : 1);
  }

  /// Collects a program that has ended, and throws unless it `may_end` and did so well.
  void reap(pid_t process, rusage& usage, bool may_end) const {
    int status = 0;
    wait4(process, &status, 0, &usage);
    for (std::size_t i = 0; i < interface_.outputs.size(); ++i) {
      if (is_larger(values_.at(output_placeholder(i)), limit_))
        throw std::runtime_error(
            fmt::format("it flooded {} with over {} bytes", output_placeholder(i), limit_));
    }
    if (WIFEXITED(status)) throw_if_refused(values_.at("{out}"));
    if (status != 0) throw std::runtime_error(describe_exit(status));
    if (!may_end)
      throw std::runtime_error(
          "it ended, but with alive: it must print a line 'ready' and wait for one on its input");
  }

  /// Returns the rest of the line "ready". Other lines are passed on as the worker's own output.
  std::string await_ready() {
    constexpr std::string_view keyword = "ready";
    std::array<char, 4096> line{};
    while (std::fgets(line.data(), line.size(), dialogue_.get()) != nullptr) {
      const std::string_view text = trim(line.data());
      if (text.substr(0, text.find(' ')) == keyword)
        return std::string(text.substr(keyword.size()));
      std::fputs(line.data(), stderr);
    }
    dialogue_.reset();
    rusage usage{};
    reap(process_, usage, false);
    return "";
  }

  Answer read_outputs(Trial& trial) const {
    Answer answer = blank_;
    trial.metrics.erase(own_seconds_key);
    for (std::size_t i = 0; i < interface_.outputs.size(); ++i) {
      const std::string& name = output_placeholder(i);
      if ((i > 0 || interface_.outputs[0].is_optional) && !named_.contains(name)) continue;
      if (!fs::is_regular_file(values_.at(name)))
        throw MalformedOutput("it ended without writing " + name);
      try {
        parse_array(read_text(values_.at(name)), name, interface_.outputs[i], answer,
                    trial.metrics);
      } catch (const InputError& error) {
        throw MalformedOutput(error.what());
      }
    }
    return answer;
  }

  const Interface& interface_;
  Answer blank_;
  std::vector<std::string> placeholders_;
  ScratchFolder scratch_;
  std::map<std::string_view, std::string> values_;
  std::set<std::string_view> named_;
  std::vector<std::string> words_;
  std::size_t limit_ = SIZE_MAX;  ///< On the bytes of an output.
  // While it stays alive.
  pid_t process_ = 0;
  File dialogue_{nullptr, std::fclose};
  std::string greeting_;
};

}  // namespace

std::vector<std::string> split_words(std::string_view command) {
  std::vector<std::string> words;
  bool in_word = false;
  char quote = 0;
  for (std::size_t i = 0; i < command.size(); ++i) {
    const char c = command[i];
    const bool separates = quote == 0 && (c == ' ' || c == '\t' || c == '\n');
    if (!separates && !in_word) words.emplace_back();
    in_word = !separates;
    if (separates) continue;
    if (quote != 0 ? c == quote : c == '"' || c == '\'') {
      quote = quote != 0 ? '\0' : c;
    } else {
      const bool escapes =
          c == '\\' && i + 1 < command.size() &&
          (quote == 0 || (quote == '"' && (command[i + 1] == '"' || command[i + 1] == '\\')));
      words.back() += escapes ? command[++i] : c;
    }
  }
  if (quote != 0) throw InputError("a quote is not closed in " + excerpt(command));
  return words;
}

std::vector<std::string> placeholders_of(const Interface& interface) {
  std::vector<std::string> words;
  for (const InputPort& port : interface.inputs)
    words.push_back(words.empty() ? "{in}" : fmt::format("{{{}}}", port.name));
  for (const OutputPort& port : interface.outputs)
    words.push_back(words.size() == interface.inputs.size() ? "{out}"
                                                            : fmt::format("{{{}}}", port.name));
  return words;
}

Module command_module(const Family& family, const std::string& command, bool stays_alive) {
  const std::vector<std::string> words = split_words(command);
  if (words.empty())
    throw InputError("cmd: needs a command, such as 'cmd:python mine.py {in} {out}'");
  std::string program;
  try {
    program = find_program(words[0]);
  } catch (const SetupError& error) {
    throw InputError(error.what());
  }
  const unsigned threaded = command.find("{threads}") != std::string::npos ? Module::threaded : 0U;

  if (!stays_alive)
    return {.run = [&family, words](
                       const Problem& problem,
                       Trial& trial) { return Command(family, words).run_once(problem, trial); },
            .traits = Module::subprocess | threaded,
            .binary = program};
  const auto running = [&family, words,
                        held = std::make_shared<std::optional<Command>>()]() -> Command& {
    return *held ? **held : held->emplace(family, words);
  };
  return {.run = [running](const Problem& problem,
                           Trial& trial) { return running().run_again(problem, trial); },
          .traits = Module::resident | threaded,
          .declare = [running](int threads) { return running().start(threads); },
          .binary = program};
}

}  // namespace tinbench
