#include "reports/rankings.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>
#include <numeric>

#include "algorithms/core/quantile.hpp"
#include "reports/distinct.hpp"

namespace tinbench::reports {
namespace {

/// The chance that `count` standard normal values span less than `range`.
double range_probability(double count, double range) {
  constexpr int steps = 800;
  constexpr double step = 16.0 / steps;
  const auto below = [](double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; };
  double sum = 0;
  for (int i = 0; i < steps; ++i) {
    const double least = -8 + step * i;
    sum += std::exp(-least * least / 2) * std::pow(below(least + range) - below(least), count - 1);
  }
  return count * sum * step / std::sqrt(2 * std::numbers::pi);
}

std::vector<double> mean_ranks(const Costs& costs) {
  std::vector<double> means(costs.modules.size());
  for (const std::vector<double>& row : costs.by_dataset) {
    for (std::size_t m = 0; m < row.size(); ++m) {
      const auto better = std::ranges::count_if(row, [&](double cost) { return cost < row[m]; });
      const auto twice = static_cast<double>(2 * better + std::ranges::count(row, row[m]) + 1);
      means[m] += twice / 2 / static_cast<double>(costs.by_dataset.size());
    }
  }
  return means;
}

std::vector<std::size_t> best_first(const std::vector<double>& ranks) {
  std::vector<std::size_t> order(ranks.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t m) { return ranks[m]; });
  return order;
}

Costs times_in(const std::vector<Cell>& cells) {
  Costs costs{distinct(cells, &Cell::label)};
  for (const std::string& dataset : distinct(cells, &Cell::dataset)) {
    std::vector<double> row(costs.modules.size(), HUGE_VAL);
    for (const Cell& cell : cells) {
      if (cell.dataset == dataset && cell.status == Status::ok && median(cell.job_seconds()) > 0)
        row[std::ranges::find(costs.modules, cell.label()) - costs.modules.begin()] =
            median(cell.job_seconds());
    }
    costs.by_dataset.push_back(row);
  }
  return costs;
}

}  // namespace

Chart performance_profile(const Costs& costs) {
  constexpr std::size_t most_lines = 8;
  std::vector<std::size_t> order = best_first(mean_ranks(costs));
  Chart chart{"Performance profile", "time, as a multiple of the fastest",
              "share of datasets solved", true};
  if (order.size() > most_lines) {
    chart.title += fmt::format(": the best {} of {}", most_lines, order.size());
    order.resize(most_lines);
  }
  double widest = 1;
  for (const std::size_t m : order) {
    std::vector<double> factors;
    for (const std::vector<double>& row : costs.by_dataset) {
      if (std::isfinite(row[m])) factors.push_back(row[m] / std::ranges::min(row));
    }
    std::ranges::sort(factors);
    Series& line = chart.series.emplace_back(Series{costs.modules[m], "steps", {1}, {0}});
    for (std::size_t i = 0; i < factors.size(); ++i)
      line.add(factors[i],
               static_cast<double>(i + 1) / static_cast<double>(costs.by_dataset.size()));
    widest = std::max(widest, line.x.back());
  }
  for (Series& line : chart.series) line.add(widest * 1.1, line.y.back());
  return chart;
}

double critical_difference(std::size_t modules, std::size_t datasets) {
  const auto count = static_cast<double>(modules);
  double range = 8;
  for (int halving = 0; halving < 24; ++halving)
    range += std::ldexp(range_probability(count, range) < 0.95 ? 4 : -4, -halving);
  return range * std::sqrt(count * (count + 1) / (12 * static_cast<double>(datasets)));
}

Bars rank_diagram(const Costs& costs, const std::string& what) {
  const std::vector<double> ranks = mean_ranks(costs);
  const double half = critical_difference(ranks.size(), costs.by_dataset.size()) / 2;
  Bars bars{
      .title = fmt::format("Mean rank: by {}, over {} datasets", what, costs.by_dataset.size()),
      .axis = "mean rank; lines that do not overlap differ at 5%"};
  for (const std::size_t m : best_first(ranks)) {
    bars.bars.push_back({"",
                         costs.modules[m],
                         {ranks[m], std::max(1.0, ranks[m] - half),
                          std::min(static_cast<double>(ranks.size()), ranks[m] + half)},
                         fmt::format("{:.2f}", ranks[m])});
  }
  return bars;
}

void add_rankings(std::span<const Cell> cells, Document& document) {
  std::map<int, std::vector<Cell>> runs;
  for (const Cell& cell : cells) runs[cell.run].push_back(cell);
  Document::Gallery figures;
  for (const auto& [run, own] : runs) {
    const Costs costs = times_in(own);
    if (costs.modules.size() < 2 || costs.by_dataset.size() < 2 ||
        std::ranges::all_of(own, [](const Cell& cell) { return cell.seconds.empty(); }))
      continue;
    figures.figures.push_back(document.figure(performance_profile(costs)));
    figures.figures.push_back(document.figure(rank_diagram(costs, "time")));
  }
  if (figures.figures.empty()) return;
  document.add(Document::Heading{"Over the datasets"});
  document.add(Document::Paragraph{
      "By the median time of the whole job. A module that is wrong or does not finish has not "
      "solved that dataset, and ranks last there. Ranks are compared by Nemenyi's test."});
  document.add(figures);
}

}  // namespace tinbench::reports
