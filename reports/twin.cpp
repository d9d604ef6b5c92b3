#include <algorithm>
#include <cmath>

#include "reports/report.hpp"
#include "reports/svg.hpp"
#include "reports/text.hpp"

namespace tinbench::reports {
namespace {

std::string remarks(Pairing pairing) {
  for (const std::string& gate : pairing.exceeded) pairing.add_remark(gate);
  if (pairing.verdict == Change::inconclusive && pairing.more_seconds > 0)
    pairing.add_remark(
        fmt::format("about {} s more would settle it", format_number(pairing.more_seconds, 2)));
  return pairing.detail;
}

void add_instructions(const Twin& twin, Document& document) {
  Table table{{"Case", "Base", "Head", "Change"}, {}};
  for (const Pairing& pairing : twin.cases) {
    if (!(pairing.base_instructions > 0)) continue;
    table.rows.push_back(
        {pairing.name, format_number(pairing.base_instructions),
         format_number(pairing.head_instructions),
         fmt::format("{:+.2f}%",
                     100 * (pairing.head_instructions / pairing.base_instructions - 1))});
  }
  if (table.rows.empty()) return;
  document.add(Document::Heading{"Instructions in one run"}, true);
  document.add(table, true);
}

std::string twin_verdict(const Twin& twin) {
  const std::size_t cases = twin.cases.size();
  if (twin.count(Change::wrong) > 0)
    return fmt::format("Wrong result in {} of {} cases.", twin.count(Change::wrong), cases);
  if (twin.count(Change::slower) > 0)
    return fmt::format("Head is slower in {} of {} cases.", twin.count(Change::slower), cases);
  if (twin.count(Change::failed) > 0)
    return fmt::format("Could not measure {} of {} cases.", twin.count(Change::failed), cases);
  if (std::ranges::any_of(twin.cases, [](const Pairing& p) { return is_failure(p); }))
    return "Head is over a limit on memory, counters or instructions.";
  std::string counts =
      fmt::format("{} faster, {} same, {} inconclusive", twin.count(Change::faster),
                  twin.count(Change::same), twin.count(Change::inconclusive));
  for (const auto& [verdict, words] : {std::pair(Change::fixed, "fixed"),
                                       {Change::passed, "checked for new failures"},
                                       {Change::known, "failing on both sides"},
                                       {Change::not_measured, "not measured"}}) {
    if (twin.count(verdict) > 0) counts += fmt::format(", {} {}", twin.count(verdict), words);
  }
  const bool timed =
      twin.count(Change::faster) + twin.count(Change::same) + twin.count(Change::inconclusive) > 0;
  return fmt::format("{}: {}.", timed ? "No slowdown found" : "Nothing was timed", counts);
}

}  // namespace

void add_twin(const Twin& twin, Document& document) {
  document.failed = std::ranges::any_of(twin.cases, [](const Pairing& p) { return is_failure(p); });
  document.verdict.push_back(twin_verdict(twin));
  document.verdict.push_back(fmt::format(
      "Base: {}. Head: {}. Threshold {:g}%; all intervals hold together with {:g}% confidence.",
      twin.base, twin.head, 100 * twin.threshold, 100 * twin.confidence));
  Table table{{"Case", "Verdict", "Head's time against base's", "Blocks", "Remarks"}, {}};
  for (const Pairing& pairing : twin.cases) {
    table.rows.push_back({pairing.name, name_of(pairing.verdict),
                          format_interval(pairing.ratio, format_change),
                          std::to_string(pairing.ratios().size()), remarks(pairing)});
  }
  document.add(table, true);
  add_instructions(twin, document);
}

void add_paired_samples(const Twin& twin, Document& document) {
  Document::Gallery charts;
  for (const Pairing& pairing : twin.cases) {
    const std::vector<double> by_block = pairing.ratios();
    if (by_block.empty()) continue;
    Chart times{"Samples: " + pairing.name,          "block", "milliseconds", false, false,
                {{"base", "dots"}, {"head", "dots"}}};
    Chart ratios{"Paired ratios: " + pairing.name,
                 "block",
                 "head / base, with the interval dashed",
                 false,
                 true,
                 {{"", "dots"}},
                 {pairing.ratio.low, pairing.ratio.high}};
    for (std::size_t i = 0; i < by_block.size(); ++i) {
      const auto block = static_cast<double>(i + 1);
      times.series[0].add(block, 1e3 * pairing.base_seconds[i]);
      times.series[1].add(block, 1e3 * pairing.head_seconds[i]);
      ratios.series[0].add(block, by_block[i]);
    }
    charts.figures.push_back(document.figure(times));
    charts.figures.push_back(document.figure(ratios));
  }
  if (charts.figures.empty()) return;
  document.add(Document::Heading{"Paired samples"});
  document.add(charts);
}

}  // namespace tinbench::reports
