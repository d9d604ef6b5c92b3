#include "harness/twin/twin.hpp"

#include "algorithms/core/errors.hpp"
#include "datasets/text/strings.hpp"
#include "harness/plugin/instrumentation.hpp"
#include "harness/results/summary.hpp"
#include "harness/twin/correctness.hpp"
#include "harness/twin/explain.hpp"
#include "harness/twin/recording.hpp"
#include "harness/twin/timing.hpp"
#include "platform/progress.hpp"
#include "reports/report.hpp"

namespace tinbench::twin {
namespace {

using reports::Cell;
using reports::Status;

void verify_sides(Case& c, const Options& options) {
  const Limits& limits = options.limits;
  if (!c.is_sound()) return;
  std::set<std::string> unsteady;
  const Progress progress;
  progress.show(0, "verifying " + c.pairing.name);
  for (Runner& side : c.sides) {
    const Outcome outcome = side.run(Worker::Mode::check, limits);
    side.cell.peak_bytes = outcome.peak_bytes;
    side.cell.clock = outcome.clock;
    side.cell.device = outcome.device;
    if (side.benchmark && outcome.ok() && options.counter_threshold)
      side.cell.metrics = steady_counters(side.program, *side.benchmark, limits, unsteady);
    if (!side.worker) continue;
    if (outcome.ok() && side.is(Module::counted))
      side.cell.metrics = side.run(Worker::Mode::count, limits).metrics;
    side.worker->restart();
    side.worker->keep_heap();
  }
  if (!unsteady.empty())
    c.pairing.add_remark("counters that vary from run to run are not gated: " +
                         join({unsteady.begin(), unsteady.end()}, ", "));
  if (std::ranges::any_of(c.sides, [](const Runner& side) {
        return side.worker &&
               instrumentation_of(side.worker->selection().module.binary).has_sanitizer();
      }))
    c.pairing.add_remark("a side is built with a sanitizer, which its time includes");
}

/// Throws ChildFailure if they cannot be counted, since a gate that is not applied must not pass.
void add_instructions(Case& c, const Limits& limits) try {
  const Progress progress;
  progress.show(1, "counting instructions of " + c.pairing.name);
  const Instructions counted = count_instructions(c, limits);
  c.pairing.base_instructions = counted.counts[0];
  c.pairing.head_instructions = counted.counts[1];
  if (!counted.caveat.empty()) c.pairing.add_remark("in instructions, " + counted.caveat);
} catch (const ChildFailure& error) {
  throw ChildFailure(
      fmt::format("the instructions of {} cannot be counted: {}", c.pairing.name, error.what()));
}

void apply_gates(Case& c, const Options& options) {
  const Cell& base = c.sides[0].cell;
  const Cell& head = c.sides[1].cell;
  const auto gate = [&](const std::string& what, double before, double after, double threshold,
                        double slack) {
    if (after > before * (1 + threshold) + slack)
      c.pairing.exceeded.push_back(
          fmt::format("{} rose from {:.12g} to {:.12g}", what, before, after));
  };
  if (options.memory_threshold && base.peak_bytes > 0) {
    constexpr double page_noise = 128 << 10;
    gate("peak bytes", static_cast<double>(base.peak_bytes), static_cast<double>(head.peak_bytes),
         *options.memory_threshold, page_noise);
  } else if (options.memory_threshold) {
    c.pairing.add_remark("memory is not measured for these sides");
  }
  if (options.instruction_threshold)
    gate("instructions", c.pairing.base_instructions, c.pairing.head_instructions,
         *options.instruction_threshold, 0);
  if (!options.counter_threshold) return;
  if (base.metrics.empty() || head.metrics.empty())
    c.pairing.add_remark("there are no counters to compare");
  for (const auto& [name, value] : base.metrics) {
    if (name.starts_with("count."))
      gate(name.substr(6), value, head.metric(name), *options.counter_threshold, 0);
  }
}

void conclude_sound(Case& c, const Options& options) {
  const Cell& base = c.sides[0].cell;
  const Cell& head = c.sides[1].cell;
  if (c.pairing.verdict == reports::Change::pending)
    c.pairing.verdict =
        options.is_timed ? reports::Change::inconclusive : reports::Change::not_measured;
  if (base.clock != head.clock) c.pairing.add_remark("the two sides use different clocks");
  if (base.threads != head.threads)
    c.pairing.add_remark(
        fmt::format("threads differ: {} in the head, {} in the base", head.threads, base.threads));
  apply_gates(c, options);
}

/// The verdict on a case where at least one side gave no right answer.
void conclude_unsound(Case& c, const Options& options) {
  Cell& base = c.sides[0].cell;
  Cell& head = c.sides[1].cell;
  const bool in_benchmark = !c.sides[0].worker;
  reports::Change& verdict = c.pairing.verdict;
  if (head.status == Status::ok) {
    // A base that failed only while it was timed is flaky, which no commit has fixed.
    verdict = base.status == Status::skipped
                  ? reports::Change::not_measured
                  : (base.seconds.empty() ? reports::Change::fixed : reports::Change::failed);
  } else if (!is_fault(head.status)) {
    verdict = base.status == Status::ok && !in_benchmark ? reports::Change::failed
                                                         : reports::Change::not_measured;
  } else if ((options.only_new || options.verifies) && is_fault(base.status)) {
    verdict = reports::Change::known;
  } else {
    verdict = head.status == Status::wrong || base.status == Status::wrong || options.verifies
                  ? reports::Change::wrong
                  : reports::Change::failed;
  }
  c.pairing = {c.pairing.name, verdict};
  std::vector<std::string> causes;
  for (Cell* cell : {&base, &head}) {
    cell->seconds.clear();
    cell->known = is_fault(cell->status) && !is_failure(c.pairing);
    if (cell->status != Status::ok)
      causes.push_back(fmt::format("{} {}: {}", cell == &base ? "base" : "head",
                                   name_of(cell->status), cell->detail));
  }
  c.pairing.detail = join(causes, "; ");
}

}  // namespace

double run(const Side& base, const Side& head, const Options& options, DataCache& cache,
           reports::Results& results) {
  if (options.instruction_threshold) require_instruction_counts();
  std::vector<Case> cases = make_cases({base, head}, options, cache, results);
  const auto until_interrupted = [&](const auto& work) {
    try {
      if (!results.interrupted) work();
    } catch (const Interrupted&) {
      results.interrupted = true;
    }
  };
  std::array<std::string, 2> contracts;
  for (std::size_t i = 0; i < 2 && !cases.empty(); ++i)
    contracts[i] = cases.front().sides[i].cell.contract;
  std::vector<reports::Pairing> checks;
  double seconds = 0;
  until_interrupted([&] {
    checks = check_correctness({base, head}, options, results);
    // A wrong result gets no time.
    if (std::ranges::count(checks, reports::Change::wrong, &reports::Pairing::verdict) > 0)
      cases.clear();
    for (Case& c : cases) verify_sides(c, options);
    for (Case& c : cases) {
      if (options.instruction_threshold && c.is_sound()) add_instructions(c, options.limits);
    }
    if (options.is_timed) seconds = time_cases(cases, options);
  });
  results.twin = {base.label,        head.label, base.id,      head.id,     options.threshold,
                  1 - options.alpha, checks,     contracts[0], contracts[1]};
  if (checks.empty() && cases.empty() && !results.interrupted)
    throw InputError("the head has no case " + options.only_cases.at(0));
  for (Case& c : cases) {
    c.is_sound() ? conclude_sound(c, options) : conclude_unsound(c, options);
    for (const Runner& side : c.sides) results.cells.push_back(side.cell);
    results.twin.cases.push_back(c.pairing);
  }
  if (options.explains) until_interrupted([&] { explain(cases, options, results); });
  summarise(results);
  return seconds;
}

}  // namespace tinbench::twin
