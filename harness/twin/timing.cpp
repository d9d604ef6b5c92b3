#include "harness/twin/timing.hpp"

#include <sched.h>

#include <random>

#include "platform/progress.hpp"
#include "platform/stopwatch.hpp"

namespace tinbench::twin {
namespace {

constexpr std::size_t max_blocks = 2000;

/// The times of the base and of the head in two runs that follow each other.
using TimePair = std::array<double, 2>;

/// The geometric mean of the two pairs with the middle ratios. Noise comes in bursts, which spoil a
/// few pairs and leave the median alone. Requires: an even number.
TimePair median_pair(std::vector<TimePair> pairs) {
  std::ranges::sort(pairs, {}, [](const TimePair& pair) { return pair[1] / pair[0]; });
  const TimePair& below = pairs[pairs.size() / 2 - 1];
  const TimePair& above = pairs[pairs.size() / 2];
  return {std::sqrt(below[0] * above[0]), std::sqrt(below[1] * above[1])};
}

/// One case while it is timed.
class Timer {
 public:
  Timer(Case& c, const Options& options, std::size_t cases)
      : case_(c),
        options_(options),
        budget_(options.seconds / static_cast<double>(cases)),
        test_({options.threshold, options.alpha, cases}) {}

  [[nodiscard]] bool is_open() const { return !is_done_ && case_.is_sound(); }
  [[nodiscard]] std::string doing() const {
    return fmt::format("{}  block {}", case_.pairing.name, test_.ratios().size() + 1);
  }

  /// Runs the sides in turns, as ABABA. Of every two blocks, each side leads one, in random order.
  void run_block(std::random_device& random) {
    const Stopwatch clock;
    lead_ = test_.ratios().size() % 2 == 0 ? random() % 2 : 1 - lead_;
    start_processes();
    std::vector<TimePair> pairs(pairs_in_block());
    TimePair latest{};
    latest[lead_] = time(lead_);
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const std::size_t side = (lead_ + i + 1) % 2;
      latest[side] = time(side);
      pairs[i] = latest;
    }
    const TimePair middle = median_pair(pairs);
    for (std::size_t i = 0; i < 2; ++i) {
      if (case_.sides[i].worker) case_.sides[i].worker->restart();
      case_.sides[i].cell.seconds.push_back(middle[i]);
    }
    test_.add(middle[1] / middle[0]);
    seconds_ += clock.seconds();
  }

  /// Looks at the ratios after each pair of blocks.
  void judge(double seconds) {
    const std::size_t blocks = test_.ratios().size();
    const double progress = std::max(seconds / options_.seconds,
                                     static_cast<double>(blocks) / static_cast<double>(max_blocks));
    if (blocks % 2 != 0 || !case_.is_sound()) return;
    if (progress >= 1) {
      if (blocks >= test_.min_blocks()) finish(test_.look(1), seconds);
      return;
    }
    const SequentialTest::Decision decision = test_.look(progress);
    if (options_.has_enough ? options_.has_enough(decision, test_.ratios())
                            : decision.verdict != reports::Change::inconclusive)
      finish(decision, seconds);
  }

  void cut_short(double seconds) { finish(test_.look(1), seconds); }

 private:
  /// The first blocks are short, so that a plain case ends soon. Later ones are as long as leaves
  /// enough of them, since a long one has less noise and less start-up for its time.
  [[nodiscard]] std::size_t pairs_in_block() {
    constexpr std::size_t first_blocks = 12;
    constexpr std::size_t fewest = 4;
    constexpr double most = 16;
    constexpr double blocks_wanted = 24;
    constexpr double overhead = 4;  // Starts, warm-ups and the leading run, counted in runs.
    if (test_.ratios().size() < first_blocks) return fewest;
    if (later_pairs_ == 0) {
      const double run_seconds = seconds_ / first_blocks / (fewest + overhead);
      const double affordable = (budget_ - seconds_) / blocks_wanted / run_seconds - overhead;
      later_pairs_ = static_cast<std::size_t>(std::clamp<double>(affordable, fewest, most)) / 2 * 2;
    }
    return later_pairs_;
  }

  /// Starts both on one processor if each needs only one, and warms them up.
  void start_processes() {
    const bool pinned = std::ranges::none_of(case_.sides, [](const Runner& r) {
      return !r.worker || r.cell.threads > 1 || r.is(Module::subprocess);
    });
    const int processor = pinned ? sched_getcpu() : -1;
    for (const std::size_t i : {lead_, 1 - lead_}) {
      if (!case_.sides[i].worker || case_.sides[i].is(Module::subprocess)) continue;
      case_.sides[i].worker->restart(processor);
      time(i);
    }
  }

  double time(std::size_t side) {
    if (!case_.is_sound()) return 1;
    const Outcome outcome = case_.sides[side].run(Worker::Mode::time, options_.limits);
    return outcome.ok() ? outcome.seconds : 1;
  }

  void finish(const SequentialTest::Decision& decision, double seconds) {
    is_done_ = true;
    reports::Pairing& pairing = case_.pairing;
    pairing.verdict = decision.verdict;
    pairing.ratio = decision.ratio;
    pairing.base_seconds = case_.sides[0].cell.seconds;
    pairing.head_seconds = case_.sides[1].cell.seconds;
    if (decision.verdict != reports::Change::inconclusive || !(decision.ratio.low > 0)) return;
    const double factor = test_.blocks_factor_to_settle(decision);
    if (std::isfinite(factor))
      pairing.more_seconds = std::ceil(seconds * (factor - 1));
    else
      pairing.add_remark("it is too near the threshold for more time to settle it");
  }

  Case& case_;
  const Options& options_;
  double budget_;  ///< Its share of the time.
  SequentialTest test_;
  double seconds_ = 0;  ///< Spent on its own blocks.
  std::size_t later_pairs_ = 0;
  std::size_t lead_ = 0;
  bool is_done_ = false;
};

}  // namespace

double time_cases(std::span<Case> cases, const Options& options) {
  std::vector<Timer> timers;
  for (Case& c : cases) timers.emplace_back(c, options, cases.size());
  std::random_device random;
  const Progress progress;
  const Stopwatch clock;
  try {
    while (std::ranges::any_of(timers, &Timer::is_open)) {
      for (Timer& timer : timers) {
        if (!timer.is_open()) continue;
        progress.show(std::min(1.0, clock.seconds() / options.seconds), timer.doing());
        timer.run_block(random);
        timer.judge(clock.seconds());
      }
    }
  } catch (const Interrupted&) {
    for (Timer& timer : timers) {
      if (timer.is_open()) timer.cut_short(clock.seconds());
    }
    throw;
  }
  return clock.seconds();
}

}  // namespace tinbench::twin
