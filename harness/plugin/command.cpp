#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <thread>

#include "algorithms/core/errors.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/text/strings.hpp"
#include "harness/plugin/external.hpp"
#include "harness/process/child.hpp"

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

void write_inputs(const Dataset& data, const std::string& points_path,
                  const std::string& segments_path) {
  OutputFile points(points_path);
  for (const Point p : data.points) points.print("{} {}\n", p.x, p.y);
  points.commit();
  OutputFile segments(segments_path);
  for (const auto [a, b] : data.segments) segments.print("{} {}\n", a, b);
  segments.commit();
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

/// Runs in the worker, whose parent sees the output, enforces the time limit, and ends every
/// process left. Returns the peak memory.
double run_program(const std::vector<std::string>& words, const std::string& out,
                   std::size_t out_limit, Clock& clock) {
  clock.restart();
  const pid_t pid = spawn(words, {});
  std::atomic<bool> ended = false;
  std::thread watcher([&] {
    for (; !ended; std::this_thread::sleep_for(std::chrono::milliseconds(5))) {
      if (is_larger(out, out_limit)) kill(pid, SIGKILL);
    }
  });
  siginfo_t info{};
  waitid(P_PID, pid, &info, WEXITED | WNOWAIT);
  clock.stop();
  ended = true;
  watcher.join();
  int status = 0;
  rusage usage{};
  wait4(pid, &status, 0, &usage);
  if (is_larger(out, out_limit))
    throw std::runtime_error(fmt::format("it flooded {{out}} with over {} bytes", out_limit));
  if (WIFEXITED(status)) throw_if_refused(out);
  if (status != 0) throw std::runtime_error(describe_exit(status));
  return 1024 * static_cast<double>(usage.ru_maxrss);
}

Answer run_command(std::vector<std::string> words, Trial& trial) {
  const ScratchFolder scratch;
  const std::map<std::string_view, std::string> values{
      {"{in}", scratch.path() + "/points.xyz"},
      {"{out}", scratch.path() + "/triangles.txt"},
      {"{segments}", scratch.path() + "/segments.txt"},
      {"{threads}", std::to_string(trial.threads)}};
  for (std::string& word : words) word = substitute(word, values);
  write_inputs(trial.data, values.at("{in}"), values.at("{segments}"));
  const std::string& out = values.at("{out}");
  trial.metrics[own_peak_key] =
      run_program(words, out, 400 * trial.data.points.size() + (1 << 20), trial.clock);
  if (!fs::is_regular_file(out)) throw MalformedOutput("it ended without writing {out}");

  std::optional<double> seconds;
  Answer answer;
  try {
    answer.mesh.origin = parse_triangles(read_text(out), seconds);
  } catch (const InputError& error) {
    throw MalformedOutput(error.what());
  }
  if (seconds) trial.metrics[own_seconds_key] = *seconds;
  return answer;
}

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

Buffer<VertexId> parse_triangles(std::string_view text, std::optional<double>& seconds) {
  Buffer<VertexId> corners;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::size_t end = std::min(text.find('\n'), text.size() - 1) + 1;
    const std::string_view line = trim(text.substr(0, end));
    text.remove_prefix(end);
    const auto fail = [&](std::string_view expected) {
      throw MalformedOutput(
          fmt::format("{{out}}:{}: expected {}, but found {}", number, expected, excerpt(line)));
    };
    if (line.starts_with('#') && trim(line.substr(1)).starts_with("seconds")) {
      seconds = parse_number(trim(trim(line.substr(1)).substr(7)));
      if (!seconds || !(*seconds >= 0 && *seconds < 1e9)) fail("a time in seconds");
    }
    if (line.empty() || line.starts_with('#')) continue;
    std::string_view rest = line;
    for (int k = 0; k < 3; ++k) {
      const std::size_t size =
          k < 2 ? std::min(rest.find_first_of(" \t,"), rest.size()) : rest.size();
      const double index = parse_number(rest.substr(0, size)).value_or(-1);
      if (!(index >= 0 && index < none) || index != std::floor(index)) fail("three indices from 0");
      corners.push_back(static_cast<VertexId>(index));
      rest.remove_prefix(std::min(rest.find_first_not_of(" \t,", size), rest.size()));
    }
  }
  return corners;
}

Module command_module(const std::string& command) {
  const std::vector<std::string> words = split_words(command);
  if (words.empty())
    throw InputError("cmd: needs a command, such as 'cmd:python mine.py {in} {out}'");
  find_program(words[0]);
  const unsigned threaded = command.find("{threads}") != std::string::npos ? Module::threaded : 0U;
  return {"cmd", "", [words](Trial& trial) { return run_command(words, trial); },
          Module::external | Module::subprocess | Module::delaunay | threaded};
}

}  // namespace tinbench
