#include "harness/verify/fuzz.hpp"

#include <bit>

#include "algorithms/core/hash.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/text/strings.hpp"
#include "harness/verify/examine.hpp"
#include "harness/verify/failure.hpp"
#include "harness/verify/shrink.hpp"
#include "platform/notes.hpp"
#include "platform/progress.hpp"
#include "platform/stopwatch.hpp"

namespace tinbench {
namespace {

using reports::Status;

/// Learns how long right answers take, so that a hang need not be waited out in full every time.
class Patience {
 public:
  void record(std::size_t points, double seconds) {
    double& slowest = slowest_[std::bit_width(points)];
    slowest = std::max(slowest, seconds);
  }

  /// A time that a right answer is unlikely to need, going by the nearest sizes seen.
  [[nodiscard]] double limit_for(std::size_t points) const {
    constexpr double shortest = 0.1;
    if (slowest_.empty()) return 2;
    const std::size_t wanted = std::bit_width(points);
    auto known = slowest_.lower_bound(wanted);
    if (known == slowest_.end()) --known;
    const double growth = known->first < wanted ? std::pow(3, wanted - known->first) : 1;
    return std::max(shortest, 4 * growth * known->second);
  }

 private:
  std::map<std::size_t, double> slowest_;  ///< By the number of bits in the point count.
};

/// The module with a random trial value for each option that its spec leaves open, and with some
/// number of threads.
Selection varied(Selection module, std::uint64_t key) {
  const Selection given = module;
  const auto vary = [&](std::string_view name, std::string_view trials) {
    if (trials.empty() || given.spec.find(fmt::format("{}=", name)) != std::string::npos) return;
    const std::vector<std::string_view> values = split(trials, '|');
    module = module.with(name, values[pick(key = hash(key), values.size())]);
  };
  for (const Option& option : given.module.options) vary(option.name, option.trials);
  if (given.module.is(Module::threaded)) vary("threads", "1|2|3");
  return module;
}

class Fuzzer {
 public:
  Fuzzer(const Selection& selection, const FuzzOptions& options)
      : options_(options), given_(selection), contract_(selection.settings.contract) {
    use(selection);
  }

  FuzzResult search() && {
    return std::move(*this).run([&] { try_generated_inputs(); },
                                3 * std::max(options_.seconds, options_.limits.seconds));
  }

  FuzzResult shrink_given(Problem input) && {
    return std::move(*this).run(
        [&] {
          progress_.show(0, "running " + input.name);
          // An easy input of the same size shows how long a right answer takes.
          if (try_input(input) == Status::timeout) {
            Problem easy = given_.pose(generate({&generators().front(), input.points().size(), 1}));
            conform_input(easy, contract_);
            attempt(easy, true);
          }
        },
        options_.seconds);
  }

 private:
  void use(const Selection& module) {
    if (!worker_ || worker_->selection().spec != module.spec)
      worker_.emplace(module, std::max(module.threads, 1), options_.limits);
  }

  template <class Find>
  FuzzResult run(const Find& find, double shrink_seconds) && {
    try {
      find();
      const Stopwatch clock;
      for (std::size_t i = 0; i < result_.findings.size(); ++i) {
        const auto left = static_cast<double>(result_.findings.size() - i);
        shrink(i, deadline_after((shrink_seconds - clock.seconds()) / left));
      }
    } catch (const Interrupted&) {
      add_note("interrupted");
    }
    for (FuzzFinding& finding : result_.findings) focus_on(finding.outcome, finding.kind);
    return std::move(result_);
  }

  /// Unless `patient`, it gives up on a hang well before the time limit.
  Outcome attempt(const Problem& data, bool patient) {
    const double full = options_.limits.seconds;
    worker_->set_time_limit(patient ? full
                                    : std::min(full, patience_.limit_for(data.points().size())));
    const Stopwatch clock;
    Outcome outcome = examine(*worker_, data, Worker::Mode::probe);
    if (outcome.status == Status::ok || outcome.status == Status::wrong)
      patience_.record(data.points().size(), clock.seconds());
    return outcome;
  }

  /// Runs one input, and files any failure under its kinds.
  Status try_input(const Problem& data) {
    constexpr std::size_t most_kinds = 32;
    constexpr std::size_t examples_kept = 4;
    const bool hang_known =
        std::ranges::count(result_.findings, Status::timeout,
                           [](const FuzzFinding& f) { return f.outcome.status; }) > 0;
    const Outcome outcome = attempt(data, !hang_known);
    ++result_.cases;
    result_.skipped += outcome.status == Status::skipped ? 1 : 0;
    result_.refused += outcome.status == Status::refused ? 1 : 0;
    for (const std::string& kind : kinds_of(outcome)) {
      const auto known = std::ranges::find(result_.findings, kind, &FuzzFinding::kind);
      if (known == result_.findings.end()) {
        if (result_.findings.size() == (options_.keep_going ? most_kinds : 1)) continue;
        result_.findings.push_back(
            {kind, worker_->selection(), data, outcome, result_.cases, data.points().size(), 1});
        examples_.emplace_back();
        continue;
      }
      ++known->count;
      if (known->module.spec != worker_->selection().spec) continue;
      // Shrinking finds a local minimum, so a few other small starting points are kept.
      std::vector<Problem>& examples = examples_[known - result_.findings.begin()];
      examples.push_back(data);
      std::ranges::stable_sort(examples, {}, [](const Problem& d) { return d.points().size(); });
      examples.resize(std::min(examples.size(), examples_kept));
    }
    return outcome.status;
  }

  /// Sizes climb from small, and now and then leap. With a size given, they are from a quarter of
  /// it.
  [[nodiscard]] FuzzDraw draw_for(std::size_t style, std::size_t round) const {
    const std::uint64_t key = hash(hash(hash(options_.seed) + style) + round);
    if (options_.size > 0)
      return {style, options_.size - pick(hash(key), options_.size * 3 / 4 + 1), key, true};
    return {style, round % 64 == 63 ? 1500 : 6 + round % 32 * (round % 32) / 10, key, false};
  }

  /// Each input comes from the style that has cost least so far. A style that keeps crashing or
  /// hanging the module then cannot use up the time. Costs are counted, not timed, so that a seed
  /// repeats its inputs.
  void try_generated_inputs() {
    const Cases& cases = given_.family->cases;
    std::vector<std::size_t> costs(cases.fuzz_styles);
    std::vector<std::size_t> rounds(costs.size());
    const Stopwatch clock;
    while (result_.cases < options_.cases && clock.seconds() < options_.seconds &&
           (options_.keep_going || result_.findings.empty())) {
      progress_.show(
          clock.seconds() / options_.seconds,
          fmt::format("{} inputs, {} kinds of failure", result_.cases, result_.findings.size()));
      const std::size_t style = std::ranges::min_element(costs) - costs.begin();
      const FuzzDraw draw = draw_for(style, rounds[style]++);
      if (draw.is_uneven) use(varied(given_, ~draw.key));
      Problem data = cases.fuzz_input(draw);
      data.name = fmt::format("input {} of seed {}", result_.cases + 1, options_.seed);
      conform_input(data, contract_);
      const Status status = try_input(data);
      costs[style] += status == Status::timeout ? 200 : (status == Status::crashed ? 20 : 1);
    }
  }

  void shrink(std::size_t index, Deadline deadline) {
    FuzzFinding& finding = result_.findings[index];
    const FuzzFinding unshrunk = finding;
    const Cases& cases = given_.family->cases;
    use(finding.module);
    const auto shows = [&](const Outcome& outcome) {
      return std::ranges::count(kinds_of(outcome), finding.kind) > 0;
    };
    const auto still_fails = [&](const Problem& candidate) {
      progress_.show(1, fmt::format("shrinking: {} points", finding.input.points().size()));
      Outcome outcome = attempt(candidate, false);
      if (!shows(outcome)) return false;
      if (size_of(candidate) < size_of(finding.input)) {
        finding.input = candidate;
        finding.outcome = std::move(outcome);
      }
      return true;
    };
    const auto out_of_time = [&] { return has_passed(deadline); };
    focus_on(finding.outcome, finding.kind);
    shrink_input(finding.input, cases, position_of_fault(finding), still_fails, out_of_time);
    finding.minimal = !out_of_time();
    for (Problem& example : examples_[index]) {
      // Each step that hangs is slow, so one start is enough for those.
      if (finding.outcome.status != Status::timeout && finding.input.points().size() > 3)
        shrink_input(std::move(example), cases, {}, still_fails, out_of_time);
    }

    // Earlier inputs may have harmed the process, and a hang was not waited out in full.
    worker_->restart();
    Outcome again = attempt(finding.input, true);
    if (shows(again)) {
      finding.outcome = std::move(again);
      return;
    }
    finding = unshrunk;
    worker_->restart();
    finding.repeatable = shows(attempt(finding.input, true));
  }

  static std::optional<Point> position_of_fault(const FuzzFinding& finding) {
    for (const Violation& violation : finding.outcome.violations) {
      if (!violation.points.empty() && violation.points.back() < finding.input.points().size())
        return finding.input.points()[violation.points.back()];
    }
    return std::nullopt;
  }

  const FuzzOptions& options_;
  const Selection& given_;
  Contract contract_;
  std::optional<Worker> worker_;
  Progress progress_;
  Patience patience_;
  FuzzResult result_;
  std::vector<std::vector<Problem>> examples_;  ///< For each finding, other inputs that show it.
};

}  // namespace

FuzzResult fuzz(const Selection& selection, const FuzzOptions& options) {
  return Fuzzer(selection, options).search();
}

FuzzResult shrink_failure(const Selection& selection, Problem input, const FuzzOptions& options) {
  return Fuzzer(selection, options).shrink_given(std::move(input));
}

}  // namespace tinbench
