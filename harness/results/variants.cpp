#include "harness/results/variants.hpp"

#include <cmath>

#include "datasets/text/strings.hpp"
#include "reports/distinct.hpp"

namespace tinbench {

using reports::Cell;

std::vector<Variants::Contrast> Variants::contrasts() const {
  std::vector<Contrast> all;
  for (std::size_t k = 0; k < first().swept.size(); ++k) {
    for (const std::string& value :
         reports::distinct(cells, [&](const Cell* c) { return c->swept[k]; })) {
      if (value == first().swept[k]) continue;
      Contrast& contrast = all.emplace_back(Contrast{value, first().swept[k]});
      for (const Cell* cell : cells) {
        std::vector<std::string> wanted = cell->swept;
        wanted[k] = contrast.against;
        const auto other = std::ranges::find(cells, wanted, &Cell::swept);
        if (cell->swept[k] == value && other != cells.end())
          contrast.pairs.emplace_back(cell, *other);
      }
    }
  }
  return all;
}

std::vector<Variants> variants_in(std::span<const Cell> cells) {
  std::vector<Variants> groups;
  for (const Cell& cell : cells) {
    if (cell.swept.empty()) continue;
    const auto group = std::ranges::find_if(groups, [&](const Variants& g) {
      const Cell& first = g.first();
      const bool sweeps_threads = std::ranges::any_of(
          cell.swept, [](const std::string& s) { return s.starts_with("threads="); });
      return first.run == cell.run && first.dataset == cell.dataset &&
             first.variant_of == cell.variant_of && first.swept.size() == cell.swept.size() &&
             (sweeps_threads || first.threads == cell.threads);
    });
    (group != groups.end() ? *group : groups.emplace_back()).cells.push_back(&cell);
  }
  std::erase_if(groups, [](const Variants& group) { return group.cells.size() < 2; });
  return groups;
}

std::string swept_values(const Cell& cell) { return join(cell.swept, ", "); }

std::string short_name(const Cell& cell) {
  std::string name = cell.swept.empty() ? cell.algorithm : cell.variant_of;
  if (name.starts_with("python:") || name.starts_with("plugin:"))
    name = name.substr(name.find_last_of("/:") + 1);
  if (name.starts_with("cmd:")) {
    // The last word before the placeholders is the script, or else the program.
    name = trim(std::string_view(name).substr(4, name.find('{') - 4));
    name = name.substr(name.find_last_of("/ ") + 1);
  }
  return name;
}

std::string name_in_figures(const Cell& cell) {
  return cell.swept.empty() ? short_name(cell) : short_name(cell) + " " + swept_values(cell);
}

reports::Chart frontier_chart(std::vector<Trade> trades, const std::string& title,
                              const std::string& error_label) {
  std::erase_if(trades,
                [](const Trade& t) { return !(t.seconds > 0) || std::isnan(t.error.value); });
  std::ranges::stable_sort(trades, {}, &Trade::seconds);
  const bool has_zero =
      std::ranges::any_of(trades, [](const Trade& t) { return t.error.value <= 0; });
  reports::Chart chart{title, "seconds", error_label,
                       true,  !has_zero, {{"on the frontier", "both"}, {"beaten in both", "dots"}}};
  double least = HUGE_VAL;
  for (const Trade& trade : trades) {
    reports::Series& series = chart.series[trade.error.value < least ? 0 : 1];
    least = std::min(least, trade.error.value);
    series.add(trade.seconds, trade.error.value);
    series.low.push_back(trade.error.low);
    series.high.push_back(trade.error.high);
    series.labels.push_back(trade.name);
  }
  if (chart.series[1].x.empty()) chart.series.pop_back();
  return chart;
}

}  // namespace tinbench
