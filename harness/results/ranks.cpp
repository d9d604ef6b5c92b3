#include "harness/results/ranks.hpp"

#include <fmt/core.h>

#include <cmath>
#include <filesystem>

#include "datasets/text/strings.hpp"
#include "reports/distinct.hpp"
#include "reports/rankings.hpp"

namespace tinbench {
namespace {

using reports::Cell;

constexpr std::string_view ranks_sentence = " sites, the best mean rank is ";

void remove_ranks(reports::Results& results) {
  std::erase_if(results.sections, [](const reports::Section& s) { return s.title == ranks_title; });
  std::vector<std::string> kept;
  for (const std::string_view line : split(results.verdict, '\n')) {
    if (line.find(ranks_sentence) == std::string_view::npos) kept.emplace_back(line);
  }
  results.verdict = join(kept, "\n");
}

/// Each method's own run's rank, or infinity where it failed.
reports::Costs ranks_at(const std::vector<std::string>& sites, const std::vector<Cell>& cells) {
  reports::Costs costs{{}, std::vector<std::vector<double>>(sites.size())};
  for (const std::string& method : reports::distinct(cells, &Cell::algorithm)) {
    std::vector<double> ranks;
    for (const std::string& site : sites) {
      const auto cell = std::ranges::find_if(
          cells, [&](const Cell& c) { return c.algorithm == method && c.dataset == site; });
      if (cell != cells.end())
        ranks.push_back(cell->metrics.contains("result.rank") ? cell->metric("result.rank")
                                                              : HUGE_VAL);
    }
    if (ranks.size() < sites.size()) continue;
    costs.modules.push_back(method);
    for (std::size_t i = 0; i < ranks.size(); ++i) costs.by_dataset[i].push_back(ranks[i]);
  }
  return costs;
}

}  // namespace

void add_ranks(reports::Results& results) {
  remove_ranks(results);
  std::vector<std::string> sites = reports::distinct(results.cells, [](const Cell& cell) {
    return cell.metrics.contains("result.rank") ? cell.dataset : "";
  });
  std::erase(sites, "");
  std::ranges::sort(sites);
  const reports::Costs costs = ranks_at(sites, results.cells);
  if (sites.size() < 2 || costs.modules.size() < 2) return;
  reports::Table table{{"Method", "Mean rank"}, {}};
  for (const std::string& site : sites)
    table.head.push_back(std::filesystem::path(site).filename());
  std::multimap<double, std::vector<std::string>> rows;
  for (std::size_t m = 0; m < costs.modules.size(); ++m) {
    std::vector<std::string> row{costs.modules[m], ""};
    double sum = 0;
    for (const std::vector<double>& site : costs.by_dataset) {
      const auto rank =
          1 + std::ranges::count_if(site, [&](double other) { return other < site[m]; });
      sum += static_cast<double>(std::isfinite(site[m]) ? rank : std::ssize(site));
      row.push_back(std::isfinite(site[m]) ? std::to_string(rank) : "failed");
    }
    const double mean = sum / static_cast<double>(sites.size());
    row[1] = fmt::format("{:.2f}", mean);
    rows.emplace(mean, row);
  }
  for (const auto& [mean, row] : rows) table.rows.push_back(row);
  std::string leaders = table.rows[0][0];
  for (std::size_t i = 1; i < rows.count(rows.begin()->first); ++i)
    leaders += " and " + table.rows[i][0];
  results.verdict += fmt::format("\nOver the {}{}{}, of {}.", sites.size(), ranks_sentence,
                                 table.rows[0][1], leaders);
  results.sections.insert(
      results.sections.begin(),
      {.title = std::string(ranks_title),
       .paragraphs =
           {"By the RMSE on which each site's verdict rests; 1 is the lowest. A method that failed "
            "counts as last. In the diagram, tied methods share the mean of their ranks."},
       .tables = {table},
       .bars = {reports::rank_diagram(costs, "RMSE")},
       .leads = true});
}

}  // namespace tinbench
