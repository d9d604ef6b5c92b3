#include <algorithm>
#include <cmath>

#include "reports/report.hpp"
#include "reports/svg.hpp"
#include "reports/text.hpp"

namespace tinbench::reports {
namespace {

std::string remarks(const Pairing& pairing) {
  std::string text = pairing.detail;
  for (const std::string& gate : pairing.exceeded) text += (text.empty() ? "" : "; ") + gate;
  return text;
}

std::string twin_verdict(const Twin& twin) {
  const std::size_t cases = twin.cases.size();
  const auto count = [&](std::string_view verdict) {
    return std::ranges::count(twin.cases, verdict, &Pairing::verdict);
  };
  if (count("wrong") > 0)
    return fmt::format("Wrong result in {} of {} cases.", count("wrong"), cases);
  if (count("slower") > 0)
    return fmt::format("Head is slower in {} of {} cases.", count("slower"), cases);
  if (count("failed") > 0)
    return fmt::format("Could not measure {} of {} cases.", count("failed"), cases);
  if (std::ranges::any_of(twin.cases, [](const Pairing& p) { return is_failure(p); }))
    return "Head is over a memory or counter limit.";
  std::string counts = fmt::format("{} faster, {} same, {} inconclusive", count("faster"),
                                   count("same"), count("inconclusive"));
  for (const auto& [verdict, words] : {std::pair("fixed", "fixed"),
                                       {"known", "failing on both sides"},
                                       {"not measured", "not measured"}}) {
    if (count(verdict) > 0) counts += fmt::format(", {} {}", count(verdict), words);
  }
  const bool timed = count("faster") + count("same") + count("inconclusive") > 0;
  return fmt::format("{}: {}.", timed ? "No slowdown found" : "Nothing was timed", counts);
}

/// One case through a history. A run whose base was an earlier head carries on from that level.
struct Trend {
  Chart chart;
  std::map<std::string, double> levels;
  const Twin* last_run = nullptr;
  Interval last_ratio;

  /// Adds a run, and returns the size of the step that it shows, or `missing`.
  double add(double position, const Twin& run, const Pairing& pairing) {
    Series& series = chart.series.front();
    const double before = series.y.empty() ? 1 : series.y.back();
    const double base = levels.try_emplace(run.base_id, before).first->second;
    const Interval& ratio = pairing.ratio;
    levels.try_emplace(run.head_id, base * ratio.value);
    series.add(position, base * ratio.value);
    series.low.push_back(base * ratio.low);
    series.high.push_back(base * ratio.high);

    // Against a fixed base, a step is a change from the run before.
    const bool fixed_base = last_run != nullptr && last_run->base_id == run.base_id;
    const Interval old = fixed_base ? last_ratio : Interval{1, 1, 1};
    const double margin = 1 + run.threshold;
    const bool step = fixed_base ? (ratio.low > old.high && ratio.value > old.value * margin) ||
                                       (ratio.high < old.low && ratio.value * margin < old.value)
                                 : pairing.verdict == "slower" || pairing.verdict == "faster";
    if (step) chart.marks.push_back(position);
    last_run = &run;
    last_ratio = ratio;
    return step ? ratio.value / old.value : missing;
  }
};

}  // namespace

void add_twin(const Twin& twin, Document& document) {
  document.failed = std::ranges::any_of(twin.cases, [](const Pairing& p) { return is_failure(p); });
  document.verdict.push_back(twin_verdict(twin));
  document.verdict.push_back(fmt::format(
      "Base: {}. Head: {}. Threshold {:g}%; all intervals hold together with {:g}% confidence.",
      twin.base, twin.head, 100 * twin.threshold, 100 * twin.confidence));
  Table table{{"Case", "Verdict", "Head's time against base's", "Blocks", "Remarks"}, {}};
  Document::Gallery charts;
  for (const Pairing& pairing : twin.cases) {
    const std::size_t blocks = std::min(pairing.base_seconds.size(), pairing.head_seconds.size());
    table.rows.push_back({pairing.name, pairing.verdict,
                          format_interval(pairing.ratio, format_change), std::to_string(blocks),
                          remarks(pairing)});
    if (blocks == 0) continue;
    Chart times{"Samples: " + pairing.name,          "block", "milliseconds", false, false,
                {{"base", "dots"}, {"head", "dots"}}};
    Chart ratios{"Paired ratios: " + pairing.name,
                 "block",
                 "head / base, with the interval dashed",
                 false,
                 true,
                 {{"", "dots"}},
                 {pairing.ratio.low, pairing.ratio.high}};
    for (std::size_t i = 0; i < blocks; ++i) {
      const auto block = static_cast<double>(i + 1);
      times.series[0].add(block, 1e3 * pairing.base_seconds[i]);
      times.series[1].add(block, 1e3 * pairing.head_seconds[i]);
      ratios.series[0].add(block, pairing.head_seconds[i] / pairing.base_seconds[i]);
    }
    charts.figures.push_back(document.figure(times));
    charts.figures.push_back(document.figure(ratios));
  }
  document.add(table, true);
  document.add(Document::Heading{"Paired samples"});
  document.add(charts);
}

Document make_trend_report(const std::vector<Results>& history) {
  std::map<std::string, Trend> trends;
  Table steps{{"Run", "When", "Head", "Case", "Step"}, {}};
  Table runs{{"Run", "When", "Base", "Head", "Case", "Verdict", "Change", "Contract"}, {}};
  for (std::size_t i = 0; i < history.size(); ++i) {
    const Twin& run = history[i].twin;
    const std::string number = std::to_string(i + 1);
    for (const Pairing& pairing : run.cases) {
      runs.rows.push_back({number, history[i].created, run.base, run.head, pairing.name,
                           pairing.verdict, format_interval(pairing.ratio, format_change),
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
  document.add(Document::Heading{"Every run"});
  document.add(runs);
  return document;
}

}  // namespace tinbench::reports
