#include "harness/twin/recording.hpp"

#include "harness/profile/callgrind.hpp"
#include "harness/profile/perf.hpp"
#include "harness/twin/google_benchmark.hpp"
#include "platform/event_counter.hpp"
#include "platform/stopwatch.hpp"

namespace tinbench::twin {
namespace {

using profile::Dump;
using profile::Profile;

constexpr const char* of_whole_command = "a command's start-up and files are included";
constexpr const char* of_older_build =
    "a side is too old to mark its timed region, so some of the harness is included";

Outcome require_ok(Outcome outcome) {
  if (!outcome.ok()) throw ChildFailure(outcome.detail);
  return outcome;
}

/// Whether the side is a user's program, which has no way to mark its timed region.
bool is_command(const Runner& side) {
  return side.worker ? side.worker->selection().spec.starts_with("cmd:") : !side.benchmark;
}

Recording programs_with_perf(const Case& c, const Limits& limits) {
  Recording recording{.caveat =
                          is_command(c.sides[0])
                              ? ""
                              : "perf also sees a benchmark's set-up, which callgrind leaves out"};
  for (std::size_t i = 0; i < 2; ++i) {
    const ScratchFolder scratch;
    const std::string file = scratch.path() + "/samples";
    require_ok(c.sides[i].run_program(limits, {1.5, profile::perf_command(file)}));
    recording.sides[i] = profile::read_perf(file, std::array{TimedRegion{0, HUGE_VAL}});
  }
  return recording;
}

/// Of each process, the last dump that ends at `mark`: its last timed region.
Profile last_marked(std::span<const Dump> dumps, std::string_view mark) {
  std::map<std::int64_t, const Dump*> last;
  for (const Dump& dump : dumps) {
    if (dump.ended_by == mark) last[dump.process] = &dump;
  }
  Profile sum;
  for (const auto& [process, dump] : last) sum.add(dump->profile);
  return sum;
}

Profile sum_of(std::span<const Dump> dumps) {
  Profile sum;
  for (const Dump& dump : dumps) sum.add(dump.profile);
  return sum;
}

Profile program_with_callgrind(const Runner& side, Limits limits) {
  // State::StartKeepRunning() and State::FinishKeepRunning(), which enclose a benchmark's loop.
  const std::vector<std::string> marks{"_ZN9benchmark5State16StartKeepRunningEv",
                                       "_ZN9benchmark5State17FinishKeepRunningEv"};
  const ScratchFolder scratch;
  limits.seconds *= profile::callgrind_slowdown;
  if (side.benchmark && side.benchmark->shares_name)
    throw ChildFailure("several benchmarks have this name, so their loops cannot be told apart");
  // From version 1.9.3, a program executes itself again, without address randomisation.
  const Outcome outcome = require_ok(
      side.run_program(limits, {0.5, profile::callgrind_command({scratch.path(), marks, true})}));
  const std::vector<Dump> dumps = profile::read_dumps(scratch.path());
  if (!side.benchmark) return sum_of(dumps);
  Profile loop = last_marked(dumps, marks[1]);
  if (loop.total() == 0)
    throw ChildFailure("the benchmark's loop cannot be found, since its program has no symbols");
  if (outcome.metrics.at("iterations") == 0)
    throw ChildFailure("the benchmark does not say how often its loop ran");
  loop.scale(1 / outcome.metrics.at("iterations"));
  return loop;
}

constexpr int callgrind_runs = 2;

/// The dumps of the processes that do the module's work.
std::vector<Dump> worker_dumps(const Runner& side) {
  const bool in_children = side.is(Module::subprocess) || side.is(Module::resident);
  const ScratchFolder scratch;
  const std::unique_ptr<Worker> worker = side.worker->under(
      profile::callgrind_command({scratch.path(), {start_mark, stop_mark}, in_children}),
      profile::callgrind_slowdown);
  for (int run = 0; run < callgrind_runs; ++run) require_ok(worker->run(Worker::Mode::once));
  worker->finish();
  std::vector<Dump> dumps = profile::read_dumps(scratch.path());
  std::erase_if(dumps, [&](const Dump& dump) {
    return in_children && dump.command.find(worker_command) != std::string::npos;
  });
  return dumps;
}

Profile mean_of_whole_runs(std::span<const Dump> dumps) {
  Profile sum = sum_of(dumps);
  sum.scale(1.0 / callgrind_runs);
  return sum;
}

bool has_instruction_counter() {
  const EventCounter counter(EventCounter::Event::instructions);
  return counter.count() > 0;
}

/// The least of a few runs; 0 if the side cannot count them.
double counted_by_processor(const Runner& side) {
  if (!side.worker) return 0;
  const std::unique_ptr<Worker> worker = side.worker->counting_instructions();
  double least = HUGE_VAL;
  for (int run = 0; run < 3; ++run)
    least = std::min(least, require_ok(worker->run(Worker::Mode::once)).instructions);
  return least;
}

}  // namespace

Recording record_with_perf(const Case& c, const Limits& limits) {
  constexpr double seconds_sampled = 2.5;
  constexpr double longest = 6 * seconds_sampled;
  if (!c.sides[0].worker) return programs_with_perf(c, limits);
  const ScratchFolder scratch;
  const std::array files{scratch.path() + "/base", scratch.path() + "/head"};
  std::array<std::unique_ptr<Worker>, 2> workers;
  for (std::size_t i = 0; i < 2; ++i) {
    workers[i] = c.sides[i].worker->under(profile::perf_command(files[i]), 10);
    require_ok(workers[i]->run(Worker::Mode::time));  // The warm-up.
  }

  std::array<std::vector<TimedRegion>, 2> timed;
  std::array<std::vector<TimedRegion>, 2> requests;
  std::array<double, 2> sampled{};
  const Stopwatch clock;
  while (std::ranges::min(sampled) < seconds_sampled &&
         (clock.seconds() < longest || std::ranges::min(sampled) == 0)) {
    const std::size_t i = sampled[0] <= sampled[1] ? 0 : 1;
    const Stopwatch request;
    const Outcome outcome = require_ok(workers[i]->run(Worker::Mode::time));
    requests[i].push_back({request.start(), request.start() + request.seconds()});
    timed[i].insert(timed[i].end(), outcome.regions.begin(), outcome.regions.end());
    sampled[i] += request.seconds();
  }

  const bool is_marked = !timed[0].empty() && !timed[1].empty();
  Recording recording;
  if (std::ranges::any_of(c.sides, is_command)) recording.caveat = of_whole_command;
  if (!is_marked) recording.caveat = of_older_build;
  for (const std::unique_ptr<Worker>& worker : workers) worker->finish();
  for (std::size_t i = 0; i < 2; ++i)
    recording.sides[i] = profile::read_perf(files[i], is_marked ? timed[i] : requests[i]);
  return recording;
}

Recording record_with_callgrind(const Case& c, const Limits& limits) {
  if (!has_program("valgrind")) throw ChildFailure("valgrind is not installed");
  if (!c.sides[0].worker)
    return {
        {program_with_callgrind(c.sides[0], limits), program_with_callgrind(c.sides[1], limits)}};
  const std::array dumps{worker_dumps(c.sides[0]), worker_dumps(c.sides[1])};
  Recording recording;
  for (std::size_t i = 0; i < 2; ++i) {
    recording.sides[i] =
        is_command(c.sides[i]) ? mean_of_whole_runs(dumps[i]) : last_marked(dumps[i], stop_mark);
    if (is_command(c.sides[i])) recording.caveat = of_whole_command;
  }
  if (recording.sides[0].total() > 0 && recording.sides[1].total() > 0) return recording;
  return {{mean_of_whole_runs(dumps[0]), mean_of_whole_runs(dumps[1])}, of_older_build};
}

Instructions count_instructions(const Case& c, const Limits& limits) {
  if (has_instruction_counter()) {
    const std::array counts{counted_by_processor(c.sides[0]), counted_by_processor(c.sides[1])};
    if (std::ranges::min(counts) > 0)
      return {counts, std::ranges::any_of(c.sides, is_command) ? of_whole_command : ""};
  }
  const Recording recording = record_with_callgrind(c, limits);
  const std::array counts{std::round(recording.sides[0].total()),
                          std::round(recording.sides[1].total())};
  if (std::ranges::min(counts) == 0) throw ChildFailure("callgrind counted none");
  return {counts, recording.caveat};
}

void require_instruction_counts() {
  if (!has_instruction_counter() && !has_program("valgrind"))
    throw ChildFailure(
        "--instruction-threshold: this machine has no instruction counter, so install valgrind");
}

}  // namespace tinbench::twin
