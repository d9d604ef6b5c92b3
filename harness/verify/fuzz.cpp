#include "harness/verify/fuzz.hpp"

#include <numeric>
#include "algorithms/core/hash.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/text/strings.hpp"
#include "harness/plugin/instrumentation.hpp"
#include "harness/verify/corpus.hpp"
#include "harness/verify/examine.hpp"
#include "harness/verify/failure.hpp"
#include "harness/verify/patience.hpp"
#include "harness/verify/shrink.hpp"
#include "harness/verify/trigger.hpp"
#include "platform/notes.hpp"
#include "platform/progress.hpp"
#include "platform/stopwatch.hpp"

namespace tinbench {
namespace {

using reports::Status;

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
    if (options.base)
      base_.emplace(*options.base, std::max(options.base->threads, 1), options.limits);
  }

  FuzzResult search() && {
    const Instrumentation& built = instrumentation_of(given_.module.binary);
    if (options_.is_guided && built.counts_edges && given_.spec.starts_with("plugin:")) {
      corpus_.emplace(*given_.family, built.constants, options_.corpus, options_.seed);
      worker_->watch_coverage();
    }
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

  FuzzResult try_each(std::span<const Problem> inputs) && {
    return std::move(*this).run(
        [&] {
          for (const Problem& input : inputs) {
            progress_.show(static_cast<double>(result_.cases) / static_cast<double>(inputs.size()),
                           input.name);
            try_input(input, Worker::Mode::check);
          }
        },
        options_.seconds);
  }

 private:
  void use(const Selection& module) {
    if (worker_ && worker_->selection().spec == module.spec) return;
    worker_.emplace(module, std::max(module.threads, 1), options_.limits);
    if (corpus_) worker_->watch_coverage();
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
    if (corpus_) {
      corpus_->save();
      result_.guidance = corpus_->summary();
    }
    merge_by_cause();
    for (FuzzFinding& finding : result_.findings) focus_on(finding.outcome, finding.kind);
    return std::move(result_);
  }

  /// Unless `patient`, it gives up on a hang well before the time limit.
  Outcome run_on(Worker& worker, const Problem& data, bool patient, Worker::Mode mode) {
    const double full = options_.limits.seconds;
    worker.set_time_limit(patient ? full
                                  : std::min(full, patience_.limit_for(data.points().size())));
    const Stopwatch clock;
    Outcome outcome = examine(worker, data, mode);
    if (outcome.status == Status::ok || outcome.status == Status::wrong)
      patience_.record(data.points().size(), clock.seconds());
    return outcome;
  }

  /// A failure that does not count comes back as ok, and with `*is_known` set.
  Outcome attempt(const Problem& data, bool patient, Worker::Mode mode = Worker::Mode::probe,
                  bool* is_known = nullptr) {
    const bool excuses_hangs = base_ || options_.known.contains("timeout");
    Outcome outcome = run_on(*worker_, data, patient && !excuses_hangs, mode);
    if (!outcome.failed()) return outcome;
    const auto is_listed = [&](const std::string& kind) { return options_.known.contains(kind); };
    if (std::ranges::all_of(lasting_kinds_of(outcome), is_listed) ||
        (base_ &&
         run_on(*base_, data, patient && outcome.status != Status::timeout && !base_hangs_, mode)
             .failed())) {
      base_hangs_ = base_hangs_ || outcome.status == Status::timeout;
      if (is_known != nullptr) *is_known = true;
      return {.detail = outcome.status == Status::timeout ? "hangs" : ""};
    }
    return patient && excuses_hangs && outcome.status == Status::timeout
               ? run_on(*worker_, data, true, mode)
               : outcome;
  }

  /// Offers an input to the corpus. One that reaches new code loses the points at its end that it
  /// can, so that mutations are spent on those that matter.
  void learn_from(Problem data, const Coverage& coverage) {
    constexpr std::size_t room_to_grow = 16;
    const std::vector<std::uint32_t> fresh = corpus_->offer(data, coverage);
    while (!fresh.empty() && data.points().size() > room_to_grow) {
      std::vector<VertexId> kept(std::max(data.points().size() * 3 / 4, room_to_grow));
      std::iota(kept.begin(), kept.end(), 0);
      data = with_points(data, kept);
      const std::vector<std::uint8_t> counters = attempt(data, false).coverage.counters;
      if (!std::ranges::all_of(fresh, [&](std::uint32_t edge) {
            return edge < counters.size() && counters[edge] > 0;
          }))
        return;
      corpus_->replace_last(data);
    }
  }

  /// Runs one input, and files any failure under its kinds.
  Status try_input(const Problem& data, Worker::Mode mode = Worker::Mode::probe) {
    constexpr std::size_t most_kinds = 32;
    constexpr std::size_t examples_kept = 4;
    const bool hang_known =
        std::ranges::count(result_.findings, Status::timeout,
                           [](const FuzzFinding& f) { return f.outcome.status; }) > 0;
    bool is_known = false;
    const Outcome outcome = attempt(data, !hang_known, mode, &is_known);
    result_.known += is_known ? 1 : 0;
    if (corpus_) learn_from(data, outcome.coverage);
    ++result_.cases;
    result_.skipped += outcome.status == Status::skipped ? 1 : 0;
    result_.refused += outcome.status == Status::refused ? 1 : 0;
    for (const std::string& kind : kinds_of(outcome)) {
      const auto known = std::ranges::find(result_.findings, kind, &FuzzFinding::kind);
      if (known == result_.findings.end()) {
        if (result_.findings.size() == (options_.keep_going ? most_kinds : 1)) continue;
        result_.findings.push_back({kind, worker_->selection(), data, outcome, result_.cases,
                                    data.points().size(), 1, data.name});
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
    // A known failure costs as much time as any other.
    return !is_known ? outcome.status
                     : (outcome.detail.empty() ? Status::crashed : Status::timeout);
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
    // In a guided search, after the first inputs, one in so many is generated and the rest are
    // mutants.
    constexpr std::size_t first_generated = 300;
    constexpr std::size_t generated_among = 16;
    const Cases& cases = given_.family->cases;
    std::vector<std::size_t> costs(cases.fuzz_styles);
    std::vector<std::size_t> rounds(costs.size());
    std::vector<Problem> saved = corpus_ ? corpus_->saved() : std::vector<Problem>();
    const Stopwatch clock;
    while (result_.cases < options_.cases && clock.seconds() < options_.seconds &&
           (options_.keep_going || result_.findings.empty())) {
      progress_.show(
          clock.seconds() / options_.seconds,
          fmt::format("{} inputs, {} kinds of failure", result_.cases, result_.findings.size()));
      if (!saved.empty()) {
        try_made(std::move(saved.back()));
        saved.pop_back();
      } else if (corpus_ && !corpus_->empty() && result_.cases > first_generated &&
                 result_.cases % generated_among != 0) {
        try_made(corpus_->mutant());
      } else {
        const std::size_t style = std::ranges::min_element(costs) - costs.begin();
        const FuzzDraw draw = draw_for(style, rounds[style]++);
        if (draw.is_uneven) use(varied(given_, ~draw.key));
        const Status status = try_made(cases.fuzz_input(draw));
        costs[style] += status == Status::timeout ? 200 : (status == Status::crashed ? 20 : 1);
      }
    }
  }

  Status try_made(Problem data) {
    data.name = fmt::format("input {} of seed {}", result_.cases + 1, options_.seed);
    data.notes.clear();
    options_.scales.confine(data);
    conform_input(data, contract_);
    return try_input(data);
  }

  /// One fault often breaks several rules. A finding goes if its least input also shows the kind of
  /// an earlier one, or an earlier one's shows its kind.
  void merge_by_cause() {
    std::vector<FuzzFinding> kept;
    for (FuzzFinding& finding : result_.findings) {
      const auto shows = [](const FuzzFinding& f, const std::string& kind) {
        return std::ranges::count(kinds_of(f.outcome), kind) > 0;
      };
      const auto same = std::ranges::find_if(kept, [&](const FuzzFinding& earlier) {
        return (finding.minimal && shows(finding, earlier.kind)) ||
               (earlier.minimal && shows(earlier, finding.kind));
      });
      if (same == kept.end()) {
        kept.push_back(std::move(finding));
        continue;
      }
      finding.count = same->count = std::max(same->count, finding.count);
      if (size_of(finding.input) < size_of(same->input)) *same = std::move(finding);
    }
    result_.findings = std::move(kept);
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
      finding.trigger = find_trigger(finding.input, [&](Problem changed) {
        conform_input(changed, contract_);
        return attempt(changed, false).ok();
      });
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
  std::optional<Worker> base_;
  bool base_hangs_ = false;
  std::optional<Corpus> corpus_;
  Progress progress_;
  Patience patience_;
  FuzzResult result_;
  std::vector<std::vector<Problem>> examples_;  ///< For each finding, other inputs that show it.
};

}  // namespace

FuzzResult fuzz(const Selection& selection, const FuzzOptions& options) {
  return Fuzzer(selection, options).search();
}

FuzzResult shrink_failures(const Selection& selection, std::span<const Problem> inputs,
                           const FuzzOptions& options) {
  return Fuzzer(selection, options).try_each(inputs);
}

FuzzResult shrink_failure(const Selection& selection, Problem input, const FuzzOptions& options) {
  return Fuzzer(selection, options).shrink_given(std::move(input));
}

}  // namespace tinbench
