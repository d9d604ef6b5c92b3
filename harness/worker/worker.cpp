#include "harness/worker/worker.hpp"

#include <sys/socket.h>
#include <unistd.h>
#include <csignal>
#include <cstring>

#include "algorithms/core/errors.hpp"
#include "datasets/text/strings.hpp"
#include "harness/plugin/external.hpp"
#include "harness/plugin/instrumentation.hpp"
#include "harness/plugin/vertex_list.hpp"
#include "platform/notes.hpp"

namespace tinbench {
namespace {

using reports::Status;

/// Moves the worker's "name value" lines into the outcome; returns the answer's fingerprint.
std::uint64_t take_figures(std::string_view text, Outcome& outcome) {
  std::map<std::string, double>& figures = outcome.metrics;
  for (const std::string_view line : split(trim(text), '\n')) {
    const std::size_t space = line.rfind(' ');
    figures[std::string(line.substr(0, space))] = parse_number(line.substr(space + 1)).value_or(0);
  }
  const auto take = [&](const std::string& name) {
    const double value = figures[name];
    figures.erase(name);
    return value;
  };
  if (figures.contains(own_peak_key)) {
    const char* whole = take(stays_alive_key) != 0 ? "whole run, with its files"
                                                   : "whole process, with start-up and files";
    outcome.clock = figures.contains(own_seconds_key) ? "its own" : whole;
    figures["peak_bytes"] = take(own_peak_key);
  }
  take(own_seconds_key);
  if (const auto device = figures.lower_bound(device_key_prefix);
      device != figures.end() && device->first.starts_with(device_key_prefix)) {
    outcome.device = device->first.substr(std::strlen(device_key_prefix));
    figures.erase(device);
  }
  outcome.seconds = std::max(take("seconds"), 1e-9);
  if (figures.contains("query_seconds"))
    outcome.parts = {take("setup_seconds"), take("query_seconds")};
  if (outcome.parts && (*outcome.parts)[0] == 0)
    outcome.clock += outcome.clock.empty() ? "set-up included" : ", set-up included";
  if (figures.contains("cpu_seconds")) outcome.cpu_seconds = take("cpu_seconds");
  outcome.instructions = take("instructions");
  outcome.peak_bytes = static_cast<std::uint64_t>(take("peak_bytes"));
  return static_cast<std::uint64_t>(take("fingerprint"));
}

}  // namespace

Worker::Worker(Selection selection, int threads, Limits limits)
    : selection_(std::move(selection)),
      threads_(threads),
      limits_(limits),
      program_(selection_.program) {
  const char* chosen = std::getenv("TINBENCH_WORKER");
  if (program_.empty()) program_ = chosen != nullptr ? chosen : own_program();
  if (limits_.bytes == 0)
    limits_.bytes =
        static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE)) / 10 * 9;
}

void Worker::load(const Problem& problem) {
  data_ = &problem;
  const auto& outside = selection_.family->outside_contract;
  reason_to_skip_ = outside ? outside(problem, selection_.settings.contract) : "";
  data_sent_ = false;
  right_answer_ = 0;
}

void Worker::restart(int processor) {
  channel_.reset();
  child_.reset();
  scratch_.reset();
  data_sent_ = false;
  processor_ = processor;
}

std::unique_ptr<Worker> Worker::for_same_job() const {
  auto other = std::make_unique<Worker>(selection_, threads_, limits_);
  other->data_ = data_;
  other->right_answer_ = right_answer_;
  other->keeps_heap_ = keeps_heap_;
  return other;
}

std::unique_ptr<Worker> Worker::under(std::vector<std::string> profiler, double slowdown) const {
  std::unique_ptr<Worker> other = for_same_job();
  other->profiler_ = std::move(profiler);
  other->limits_.seconds *= slowdown;
  return other;
}

std::unique_ptr<Worker> Worker::counting_instructions() const {
  std::unique_ptr<Worker> other = for_same_job();
  other->counts_instructions_ = true;
  return other;
}

void Worker::finish() {
  channel_.reset();
  if (child_) child_->finish(deadline_after(120));
  restart();
}

void Worker::start() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw ChildFailure("cannot make a socket");
  std::optional<Channel> far_end(std::in_place, ends[1]);
  channel_ = std::make_unique<Channel>(ends[0], [this, socket = ends[0]](short events) {
    child_->await(socket, events, deadline_);
  });
  if (selection_.module.is(Module::external)) scratch_ = std::make_unique<ScratchFolder>();
  std::vector<std::string> words = profiler_;
  words.insert(words.end(), {program_, std::string(worker_command), selection_.family->name,
                             selection_.spec, std::to_string(threads_)});
  std::vector<std::string> variables;
  if (keeps_heap_)
    variables = {"MALLOC_TRIM_THRESHOLD_=1099511627776", "MALLOC_MMAP_THRESHOLD_=33554432"};
  SpawnOptions options{.temporary_directory = scratch_ ? scratch_->path() : "",
                       .channel = ends[1],
                       .memory_limit = limits_.bytes,
                       .processor = processor_,
                       .variables = variables};
  prepare_for_sanitizers(selection_.module.binary, !selection_.spec.starts_with("cmd:"), options);
  child_ = std::make_unique<Child>(words, options);
  far_end.reset();
  if (!profiler_.empty()) channel_->send("profiled", std::string());
  channel_->send("cpu", std::string());
  if (watches_coverage_) channel_->send("coverage", std::string());
  if (counts_instructions_) channel_->send("instructions", std::string());
}

/// An interpreter may take long to start, and a plug-in should not.
double Worker::seconds_to_load() const {
  const double usual =
      selection_.module.is(Module::resident) ? std::clamp(10 * limits_.seconds, 20.0, 60.0) : 2;
  return std::max(limits_.seconds, profiler_.empty() ? usual : 60);
}

/// The name and text of the worker's reply to "declare".
std::pair<std::string, std::string> Worker::exchange_contract() {
  deadline_ = deadline_after(seconds_to_load());
  channel_->send("declare", std::string());
  std::pair<std::string, std::string> reply{channel_->next(), ""};
  channel_->receive(reply.second);
  return reply;
}

Outcome Worker::run(Mode mode) {
  if (selection_.hangs_loading > 0)
    return {Status::timeout,
            fmt::format("it did not load within {:g} s", selection_.hangs_loading)};
  if (!reason_to_skip_.empty()) return {Status::skipped, reason_to_skip_};
  Outcome failure{Status::crashed};
  try {
    try {
      return exchange(mode);
    } catch (const ChannelClosed&) {
      child_->await(-1, 0, deadline_);  // Throws, with the cause of its end.
    }
  } catch (const ChildFailure& error) {
    failure = outcome_of(error);
  } catch (const MalformedOutput& error) {
    failure.detail = error.what();
  }
  restart();
  return failure;
}

Outcome Worker::outcome_of(const ChildFailure& failure) {
  Outcome outcome{failure.timed_out ? Status::timeout : Status::crashed};
  const bool runs_here =
      !selection_.module.is(Module::subprocess) && !selection_.module.is(Module::resident);
  try {
    if (failure.timed_out && runs_here && profiler_.empty()) child_->interrupt(SIGQUIT);
  } catch (const ChildFailure&) {
    child_->clear_output();  // It floods its output as it hangs.
  }
  const std::string cause =
      failure.timed_out ? fmt::format("no result within {:g} s", limits_.seconds) : failure.cause;
  outcome.crash = read_crash(cause, child_ ? child_->output() : "");
  if (failure.timed_out || failure.cause == failure.what()) outcome.crash.message.clear();
  // Where a hang was caught is chance, and would make equal failures read differently.
  outcome.detail = failure.timed_out ? cause : outcome.crash.summary();
  return outcome;
}

std::string Worker::ask_contract() {
  std::string part;
  std::string text;
  try {
    if (!child_) start();
    std::tie(part, text) = exchange_contract();
  } catch (const ChannelClosed&) {
    // A plug-in that fails as it loads will fail its runs too, and they report the cause.
    restart();
  } catch (const ChildFailure& error) {
    if (error.timed_out) selection_.hangs_loading = seconds_to_load();
    restart();
  }
  if (part == "status" && text.starts_with("refused"))
    throw InputError(text.substr(text.find(' ') + 1));
  return part == "status" ? "" : text;
}

Outcome Worker::exchange(Mode mode) {
  constexpr double transfer_seconds = 600;
  if (!child_) {
    start();
    // Starting an interpreter counts against no run's limit.
    if (selection_.module.is(Module::resident)) exchange_contract();
  }
  deadline_ = deadline_after(transfer_seconds);
  child_->clear_output();
  if (!std::exchange(data_sent_, true)) {
    for (const ArrayRef& array : data_->arrays()) {
      if (selection_.takes(array)) channel_->send(array.name, array.bytes());
    }
    for (const auto& [name, value] : selection_.settings.numbers()) {
      if (selection_.module.is(Module::external))
        channel_->send("setting", fmt::format("{} {}", name, value));
    }
  }
  const bool wants_answer = mode == Mode::check || mode == Mode::probe;
  const bool measures_memory = mode == Mode::check || mode == Mode::count;
  channel_->send(
      "run", std::array{RunRequest{wants_answer ? 0 : right_answer_, mode == Mode::count ? 1U : 0U,
                                   mode == Mode::time ? 1U : (measures_memory ? 0U : 2U)}});
  deadline_ = deadline_after(limits_.seconds);

  Outcome outcome;
  std::uint64_t fingerprint = 0;
  std::string text;
  for (std::string part = channel_->next(); part != "status"; part = channel_->next()) {
    deadline_ = deadline_after(transfer_seconds);
    if (part == "figures") {
      channel_->receive(text);
      fingerprint = take_figures(text, outcome);
    }
    if (part == "edges") channel_->receive(outcome.coverage.counters);
    if (part == "compared") channel_->receive(outcome.coverage.compared);
    if (part == "regions") channel_->receive(outcome.regions);
    if (part == "answer") outcome.answer = selection_.family->answer;
    if (outcome.answer) channel_->receive_into(*outcome.answer, part);
  }
  channel_->receive(text);
  const std::string status = text.substr(0, text.find(' '));
  outcome.detail = text.substr(std::min(text.size(), status.size() + 1));
  if (status == "refused") throw InputError(outcome.detail);
  if (status == "memory")
    throw ChildFailure(
        fmt::format("it ran out of memory, with a limit of {} MiB", limits_.bytes >> 20));
  if (status == "crashed") throw child_->failure(outcome.detail);
  if (status != "ok")
    outcome.status = status == "skipped" ? Status::skipped
                                         : (status == "declined" ? Status::refused : Status::wrong);
  if (outcome.answer) judge(outcome, fingerprint);
  return outcome;
}

void Worker::judge(Outcome& outcome, std::uint64_t fingerprint) {
  Verdict verdict = selection_.judge(*data_, *outcome.answer);
  outcome.metrics.merge(verdict.metrics);
  outcome.detail = verdict.remark;
  for (const auto& [name, value] : selection_.settings.parameters) {
    if (outcome.metrics.erase("unused." + name) > 0)
      outcome.detail += fmt::format("{}it never asked for its parameter '{}'",
                                    outcome.detail.empty() ? "" : "; ", name);
  }
  outcome.violations = std::move(verdict.violations);
  if (outcome.violations.empty()) {
    right_answer_ = fingerprint;
  } else {
    outcome.status = Status::wrong;
    if (Mesh* mesh = outcome.answer->mesh();
        mesh != nullptr && outcome.violations[0].rule == Rule::index)
      outcome.violations[0].detail +=
          hint_on_numbering(mesh->origin, data_->points().size() + outcome.answer->added().size());
    outcome.detail = describe(outcome.violations.front());
  }
}

Contract agree_contracts(std::span<Selection> modules, const Contract& of_run,
                         const Limits& limits) {
  Contract common = of_run;
  Contract shapes = of_run.shape_terms();
  for (Selection& selection : modules) {
    Worker asked(selection, 1, limits);
    const std::string declared = selection.module.declare ? asked.ask_contract() : "";
    selection.hangs_loading = asked.selection().hangs_loading;
    try {
      selection.settings.contract |= parse_contract(declared);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{} declares a contract, but {}", selection.spec, error.what()));
    }
    common |= selection.settings.contract.input_terms();
    shapes |= selection.settings.contract.shape_terms();
  }
  for (Selection& selection : modules) {
    Contract& contract = selection.settings.contract |= common;
    if (!selection.module.is(Module::external)) contract.like.clear();
    if (!contract.like.empty() && find_module(*selection.family, contract.like) == nullptr)
      throw InputError(fmt::format("{} is to be like '{}', which is no module of the family {}",
                                   selection.spec, contract.like, selection.family->name));
  }
  if (modules.empty()) return common.input_terms();
  const Family& family = *modules[0].family;
  const bool has_properties = static_cast<bool>(family.interface.relations);
  if (of_run.relaxes_output() && !family.is(Family::takes_allowances) && !has_properties)
    add_note(fmt::format(
        "warning: in the family {}, only a contract's terms on input have an effect", family.name));
  if (of_run.promises_properties() && !has_properties)
    add_note(fmt::format(
        "warning: the family {} gives no heights, so promises about them have no effect",
        family.name));
  return shapes |= common.input_terms();
}

Answer run_once(const Selection& selection, const Problem& problem, int threads,
                const Limits& limits) {
  if (!selection.module.is(Module::external) && !selection.module.is(Module::peer))
    return selection.run_here(problem, threads);
  Worker worker(selection, selection.threads > 0 ? selection.threads : threads, limits);
  worker.load(problem);
  Outcome outcome = worker.run(Worker::Mode::check);
  if (!outcome.ok()) throw ModuleFailure(selection, std::move(outcome));
  return std::move(*outcome.answer);
}

}  // namespace tinbench
