#include "harness/verify/fuzz.hpp"

#include <rapidcheck/Random.h>
#include <rapidcheck/Shrinkable.h>

#include "algorithms/core/hash.hpp"
#include "harness/process/progress.hpp"
#include "harness/process/stopwatch.hpp"
#include "harness/verify/fuzz_inputs.hpp"
#include "oracles/exact.hpp"

namespace tinbench {
namespace {

using reports::Status;

/// Plug-ins are promised segments that do not cross.
void add_uncrossed(Dataset& data, const std::vector<Segment>& candidates) {
  const auto separates = [&](Segment s, Segment t) {
    const std::vector<Point>& p = data.points;
    return oracle::turn(p[s.a], p[s.b], p[t.a]) * oracle::turn(p[s.a], p[s.b], p[t.b]) < 0;
  };
  for (const Segment s : candidates) {
    if (std::ranges::none_of(data.segments,
                             [&](Segment t) { return separates(s, t) && separates(t, s); }))
      data.segments.push_back(s);
  }
}

Dataset without_points(Dataset data, VertexId begin, VertexId end) {
  data.points.erase(data.points.begin() + begin, data.points.begin() + end);
  data.heights.erase(data.heights.begin() + begin, data.heights.begin() + end);
  const auto gone = [&](VertexId v) { return v >= begin && v < end; };
  std::erase_if(data.segments, [&](Segment s) { return gone(s.a) || gone(s.b); });
  for (Segment& s : data.segments)
    s = {s.a - (s.a >= end ? end - begin : 0), s.b - (s.b >= end ? end - begin : 0)};
  return data;
}

class Fuzzer {
 public:
  Fuzzer(const Selection& selection, const FuzzOptions& options)
      : options_(options), worker_(selection, 1, options.limits) {}

  FuzzResult run() && {
    try {
      search();
      if (result_.input) shrink();
    } catch (const Interrupted&) {
      log_message("interrupted");
    }
    return std::move(result_);
  }

 private:
  Outcome attempt(const Dataset& data) {
    const Stopwatch clock;
    worker_.load(data);
    Outcome outcome = worker_.run(Worker::Mode::check);
    if (outcome.ok()) slowest_ = std::max(slowest_, clock.seconds());
    return outcome;
  }

  /// Sizes climb from small, and now and then leap.
  [[nodiscard]] Dataset generate(std::size_t index) const {
    const rc::Random random(hash(hash(options_.seed) + index));
    const int size = index % 50 == 49 ? 1500 : 12 + 4 * static_cast<int>(index % 25);
    Dataset data{"fuzz", hard_points()(random, size).value()};
    for (std::size_t i = 0; i < data.points.size(); ++i)
      data.heights.push_back(unit_interval(hash(i)) - 0.5);
    if (worker_.selection().family->is(Family::uses_segments))
      add_uncrossed(data, any_segments(data.points.size())(random, size).value());
    return data;
  }

  void search() {
    const Stopwatch clock;
    while (result_.cases < options_.cases && clock.seconds() < options_.seconds && !result_.input) {
      progress_.show(clock.seconds() / options_.seconds, fmt::format("{} inputs", result_.cases));
      const Dataset data = generate(result_.cases++);
      result_.outcome = attempt(data);
      result_.original_size = data.points.size();
      if (result_.outcome.status == Status::skipped) ++result_.skipped;
      if (!result_.outcome.ok() && result_.outcome.status != Status::skipped) result_.input = data;
    }
  }

  bool adopt_if_failing(const Dataset& candidate) {
    if (has_passed(shrink_deadline_)) return false;
    progress_.show(1, fmt::format("shrinking: {} points", result_.input->points.size()));
    Outcome outcome = attempt(candidate);
    if (outcome.status != result_.outcome.status) return false;
    result_.input = candidate;
    result_.outcome = std::move(outcome);
    return true;
  }

  /// Removes ever smaller runs of points, then single segments, until nothing more can go.
  void remove_parts() {
    const Dataset& best = *result_.input;
    for (std::size_t before = 0; before != best.points.size() + best.segments.size();) {
      before = best.points.size() + best.segments.size();
      for (auto run = static_cast<VertexId>(best.points.size() / 2); run > 0; run /= 2) {
        for (VertexId begin = 0; begin + run <= best.points.size();) {
          if (!adopt_if_failing(without_points(best, begin, begin + run))) begin += run;
        }
      }
      for (std::ptrdiff_t i = std::ssize(best.segments); i-- > 0;) {
        Dataset candidate = best;
        candidate.segments.erase(candidate.segments.begin() + i);
        adopt_if_failing(candidate);
      }
    }
  }

  void shrink() {
    shrink_deadline_ = deadline_after(3 * std::max(options_.seconds, options_.limits.seconds));
    if (result_.outcome.status != Status::timeout) return remove_parts();
    // Waiting out the full limit for every candidate would leave no time to shrink.
    const FuzzResult unshrunk = result_;
    worker_.set_time_limit(
        std::min(options_.limits.seconds, std::max(0.2, slowest_ > 0 ? 4 * slowest_ : 2)));
    remove_parts();
    worker_.set_time_limit(options_.limits.seconds);
    result_.outcome = attempt(*result_.input);
    if (result_.outcome.status != Status::timeout) result_ = unshrunk;
  }

  const FuzzOptions& options_;
  Worker worker_;
  Progress progress_;
  FuzzResult result_;
  double slowest_ = 0;
  Deadline shrink_deadline_;
};

}  // namespace

FuzzResult fuzz(const Selection& selection, const FuzzOptions& options) {
  return Fuzzer(selection, options).run();
}

}  // namespace tinbench
