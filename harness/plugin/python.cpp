#include <fmt/format.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "algorithms/core/errors.hpp"
#include "datasets/text/strings.hpp"
#include "embedded/function_host.hpp"
#include "harness/plugin/external.hpp"
#include "harness/worker/channel.hpp"
#include "platform/child.hpp"
#include "platform/python.hpp"

namespace tinbench {
namespace {

template <class Ports>
std::string describe_ports(const Ports& ports) {
  constexpr std::array types{"reals", "indices", "number"};
  std::vector<std::string> words;
  for (const auto& port : ports) {
    words.push_back(fmt::format("{}:{}:{}", port.name,
                                types.at(static_cast<std::size_t>(port.type)), port.columns));
    words.back().insert(0, port.is_optional ? "*" : "");
  }
  return join(words, ",");
}

/// An interpreter under the worker, which runs function_host.py for as long as the worker lives.
class PythonHost {
 public:
  PythonHost(const Family& family, PythonFunction function)
      : interface_(family.interface), blank_(family.answer), function_(std::move(function)) {}

  /// Loads the function unless that is done, and returns its contract. Throws InputError.
  const std::string& start() {
    std::string cause;
    for (const std::string& interpreter : function_.interpreters) {
      if (channel_) break;
      try {
        start_in(interpreter);
      } catch (const std::runtime_error& error) {
        if (cause.empty()) cause = error.what();
      }
    }
    if (!channel_)
      throw InputError(fmt::format("python:{} cannot be loaded: {}", function_.name, cause));
    return contract_;
  }

  Answer run(const Problem& problem, Trial& trial) try {
    start();
    for (const InputPort& port : interface_.inputs)
      channel_->send(port.name, port.rows(problem, trial.settings));
    channel_->send("run", fmt::format("{} {:d}", trial.threads, trial.measures_memory));
    Answer answer = blank_;
    std::string text;
    for (std::string part = channel_->next(); part != "status"; part = channel_->next()) {
      channel_->receive(text);
      if (part == "stand-in") send_stand_in(problem, trial);
      if (part == "count")
        trial.metrics[counter_key(text.substr(0, text.rfind(' ')))] =
            parse_number(text.substr(text.rfind(' ') + 1)).value_or(0);
      if (part == "figure")
        trial.metrics[text.substr(0, text.find(' '))] =
            parse_number(text.substr(text.find(' ') + 1)).value_or(0);
      for (const OutputPort& port : interface_.outputs) {
        if (port.name == part)
          std::ranges::copy(std::as_bytes(std::span(text)),
                            port.resize_in(answer, text.size() / port.row_bytes()).begin());
      }
    }
    channel_->receive(text);
    const std::string cause = text.substr(text.find(' ') + 1);
    if (text.starts_with("declined")) throw Refused(cause);
    if (text.starts_with("wrong")) throw MalformedOutput(cause);
    if (text != "ok") throw std::runtime_error(cause);
    return answer;
  } catch (const ChannelClosed&) {
    throw std::runtime_error(end());
  }

 private:
  void start_in(const std::string& interpreter) try {
    std::vector<std::string> words = python_script(embedded::function_host);
    words[0] = find_program(interpreter);
    words.insert(words.end(), {function_.name, describe_ports(interface_.inputs),
                               describe_ports(interface_.outputs)});
    for (const auto& [name, value] : function_.keywords)
      words.push_back(fmt::format("{}={}", name, value));
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
      throw ChildFailure("cannot make a socket");
    process_ = spawn(words, {.channel = ends[1], .variables = function_.variables});
    close(ends[1]);
    channel_.emplace(ends[0]);
    channel_->send("source", function_.source);
    const std::string part = channel_->next();
    channel_->receive(contract_);
    if (part == "contract") return;
    end();
    throw InputError(contract_);
  } catch (const ChannelClosed&) {
    throw InputError(fmt::format("{} needs NumPy, or the import crashed: {}", interpreter, end()));
  }

  void send_stand_in(const Problem& problem, const Trial& trial) {
    std::string status = "ok";
    try {
      const Answer answer = stand_in_answer(problem, trial);
      for (const OutputPort& port : interface_.outputs)
        channel_->send(port.name, port.bytes_in(answer));
    } catch (const std::runtime_error& error) {
      status = error.what();
    }
    channel_->send("status", status);
  }

  /// Waits for the interpreter to end, and says how it did.
  std::string end() {
    channel_.reset();
    int status = 0;
    waitpid(process_, &status, 0);
    return describe_exit(status);
  }

  const Interface& interface_;
  Answer blank_;
  PythonFunction function_;
  pid_t process_ = 0;
  std::optional<Channel> channel_;
  std::string contract_;
};

}  // namespace

std::vector<std::string> python_interpreters() {
  if (std::getenv("TINBENCH_PYTHON") != nullptr) return {python_interpreter()};
  return {"python3", python_interpreter()};
}

Module python_module(const Family& family, PythonFunction function) {
  const auto host = std::make_shared<PythonHost>(family, std::move(function));
  return {.run = [host](const Problem& problem, Trial& trial) { return host->run(problem, trial); },
          .traits = Module::resident,
          .declare = [host](int /*threads*/) { return host->start(); }};
}

}  // namespace tinbench
