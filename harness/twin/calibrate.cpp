#include <set>

#include "harness/results/summary.hpp"
#include "harness/twin/gate.hpp"
#include "terrain/reporting/new_results.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench::twin {
namespace {

/// The next usual threshold at or above this one.
double round_threshold(double threshold) {
  for (const double usual : {0.005, 0.01, 0.015, 0.02, 0.03, 0.04, 0.05}) {
    if (threshold <= usual) return usual;
  }
  return std::ceil(threshold * 40) / 40;
}

struct Advice {
  double threshold;
  double slowdown;  ///< The least that is then called slower, 19 times in 20.
};

/// The advice for the noisiest case, if a run took `factor` times as long as this one did.
Advice advice_for(const reports::Twin& run, double factor) {
  Resolution worst{0, 0};
  for (const reports::Pairing& pairing : run.cases) {
    const std::vector<double> ratios = pairing.ratios();
    if (ratios.empty()) continue;
    const Resolution own = resolution_of(ratios, factor * static_cast<double>(ratios.size()),
                                         {0, 1 - run.confidence, run.cases.size()});
    if (own.threshold > worst.threshold) worst = own;
  }
  const double threshold = round_threshold(worst.threshold);
  return {threshold, (1 + threshold) * (1 + worst.margin) - 1};
}

void add_advice(double seconds_asked, double seconds_spent, reports::Results& results) {
  // Slow cases overrun the time, and would do so in a real run too.
  const auto advice_at = [&](double seconds) {
    return advice_for(results.twin, seconds / std::min(seconds_spent, seconds_asked));
  };
  reports::Table table{{"With --time", "Use --threshold", "Slowdown caught 19 times in 20"}, {}};
  for (const double seconds : std::set{seconds_asked, 10.0, 25.0, 60.0, 300.0}) {
    const Advice advice = advice_at(seconds);
    table.rows.push_back({fmt::format("{:g}", seconds),
                          fmt::format("{:g}%", 100 * advice.threshold),
                          fmt::format("{:.1f}%", 100 * advice.slowdown)});
  }
  results.sections.push_back(
      {.title = "What this machine can resolve",
       .tables = {table},
       .notes = {"This is the noise of one build. Builds of unrelated changes may differ by 1% or "
                 "more, through where their code lies in memory."}});
  const Advice advice = advice_at(seconds_asked);
  results.verdict = fmt::format(
      "In {:g} s this machine can resolve a slowdown of {:.1f}%, with --threshold {:g}%.",
      seconds_asked, 100 * advice.slowdown, 100 * advice.threshold);
}

}  // namespace

Reply calibrate(const Request& request) {
  make_folder(request.folder);
  catch_interrupts();
  const Side side = resolve_side(request.base, request.build);
  Options options = request.options;
  options.has_enough = [](const SequentialTest::Decision&, std::span<const double>) {
    return false;
  };
  reports::Results results = new_results("Calibration", request.command);
  DataCache cache;
  const double seconds = run(side, side, options, cache, results);
  const bool is_timed = std::ranges::any_of(
      results.twin.cases, [](const reports::Pairing& p) { return !p.base_seconds.empty(); });
  if (is_timed && !results.interrupted) add_advice(options.seconds, seconds, results);
  // A side that is slower than itself shows noise, which is what was asked for.
  int result = exit_status(results);
  if (result == status::fine || result == status::slower)
    result = is_timed ? status::fine : status::not_measured;
  return publish(results, request.folder, result);
}

}  // namespace tinbench::twin
