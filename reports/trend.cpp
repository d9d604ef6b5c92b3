// The page of a history: each case's time from run to run, its steps, and its drift between them.

#include <cmath>

#include "reports/report.hpp"
#include "reports/svg.hpp"
#include "reports/text.hpp"

namespace tinbench::reports {
namespace {

/// One case through a history. A run whose base was an earlier head carries on from that level.
struct Trend {
  /// A time relative to the first base.
  struct Level {
    double value = 1;
    double spread = 0;  ///< Half the width of its interval, in logarithms.
  };

  Chart chart;
  std::map<std::string, Level> levels;
  Level last;
  const Twin* last_run = nullptr;
  Interval last_ratio;
  double in_steps = 1;  ///< The product of all steps.

  /// Adds a run, and returns the size of the step that it shows, or `missing`.
  double add(double position, const Twin& run, const Pairing& pairing) {
    Series& series = chart.series.front();
    const Level base = levels.try_emplace(run.base_id, last).first->second;
    const Interval& ratio = pairing.ratio;
    last = {base.value * ratio.value,
            std::hypot(base.spread, std::log(ratio.high / ratio.low) / 2)};
    levels.try_emplace(run.head_id, last);
    series.add(position, last.value);
    series.low.push_back(base.value * ratio.low);
    series.high.push_back(base.value * ratio.high);

    // Against a fixed base, a step is a change from the run before.
    const bool fixed_base = last_run != nullptr && last_run->base_id == run.base_id;
    const Interval old = fixed_base ? last_ratio : Interval{1, 1, 1};
    const double margin = 1 + run.threshold;
    const bool step = fixed_base
                          ? (ratio.low > old.high && ratio.value > old.value * margin) ||
                                (ratio.high < old.low && ratio.value * margin < old.value)
                          : pairing.verdict == Change::slower || pairing.verdict == Change::faster;
    last_run = &run;
    last_ratio = ratio;
    if (!step) return missing;
    chart.marks.push_back(position);
    in_steps *= ratio.value / old.value;
    return ratio.value / old.value;
  }

  /// The change that came in no step.
  [[nodiscard]] double drift() const { return last.value / in_steps; }
  [[nodiscard]] bool has_drifted() const {
    return std::abs(std::log(drift())) - last.spread > std::log1p(last_run->threshold);
  }
};

void add_drift(const std::map<std::string, Trend>& trends, Document& document) {
  Table table{{"Case", "Since the first base", "In steps", "In drift between steps"}, {}};
  for (const auto& [name, trend] : trends) {
    const auto [level, spread] = trend.last;
    table.rows.push_back(
        {name,
         format_interval({level, level / std::exp(spread), level * std::exp(spread)},
                         format_change),
         format_change(trend.in_steps), format_change(trend.drift())});
    if (trend.has_drifted())
      document.verdict.push_back(fmt::format("Drift: {} has changed by {} in no single step.", name,
                                             format_change(trend.drift())));
  }
  if (table.rows.empty()) return;
  document.add(Document::Heading{"The whole change"}, true);
  document.add(table, true);
}

}  // namespace

Document make_trend_report(const std::vector<Results>& history) {
  std::map<std::string, Trend> trends;
  Table steps{{"Run", "When", "Head", "Case", "Step"}, {}};
  Table runs{{"Run", "When", "Base", "Head", "Case", "Verdict", "Change", "Contract"}, {}};
  for (std::size_t i = 0; i < history.size(); ++i) {
    const Twin& run = history[i].twin;
    const std::string number = std::to_string(i + 1);
    for (const Pairing& pairing : run.cases) {
      runs.rows.push_back({number, history[i].created, run.base, run.head, pairing.name,
                           name_of(pairing.verdict), format_interval(pairing.ratio, format_change),
                           run.head_contract.empty() ? "exact" : run.head_contract});
      if (!(pairing.ratio.value > 0)) continue;
      const Chart empty{
          "Trend: " + pairing.name, "run", "time relative to the first base", false, false,
          {{"", "both"}},           {1}};
      const double step = trends.try_emplace(pairing.name, Trend{empty})
                              .first->second.add(static_cast<double>(i + 1), run, pairing);
      if (std::isfinite(step))
        steps.rows.push_back(
            {number, history[i].created, run.head, pairing.name, format_change(step)});
    }
  }
  Document document;
  document.title = "Timing history";
  document.subtitle =
      "Paired ratios are chained from run to run, so runs on different machines line up.";
  document.verdict.push_back(
      fmt::format("Steps: {} in {} runs.", steps.rows.size(), history.size()));
  if (!steps.rows.empty()) document.add(steps, true);
  Document::Gallery charts;
  for (const auto& [name, trend] : trends) charts.figures.push_back(document.figure(trend.chart));
  document.add(charts);
  add_drift(trends, document);
  document.add(Document::Heading{"Every run"});
  document.add(runs);
  return document;
}

}  // namespace tinbench::reports
