#include "harness/results/effects.hpp"

#include <fmt/core.h>

#include <cmath>
#include <filesystem>

#include "harness/statistics/statistics.hpp"
#include "reports/distinct.hpp"
#include "reports/text.hpp"

namespace tinbench {
namespace {

using reports::Cell;
using reports::format_interval;
using reports::format_times;
using reports::Section;
using Samples = std::vector<double>;

Samples times_of(const Cell& cell) {
  return cell.status == reports::Status::ok ? cell.job_seconds() : Samples();
}

Samples errors_of(const Cell& cell) {
  if (cell.status != reports::Status::ok || !cell.metrics.contains("error.rmse")) return {};
  return cell.draws.contains("error.rmse") ? cell.draws.at("error.rmse")
                                           : Samples{cell.metric("error.rmse")};
}

Interval effect_on(const Variants::Contrast& contrast, Samples (*samples_of)(const Cell&)) {
  std::vector<Samples> logs;
  for (const auto& [changed, base] : contrast.pairs) {
    Samples ratios = samples_of(*changed);
    const Samples divisors = samples_of(*base);
    ratios.resize(std::min(ratios.size(), divisors.size()));
    for (std::size_t i = 0; i < ratios.size(); ++i) ratios[i] = std::log(ratios[i] / divisors[i]);
    if (!ratios.empty()) logs.push_back(ratios);
  }
  if (logs.empty()) return {};
  Samples means(std::ranges::min(logs, {}, &Samples::size).size());
  for (const Samples& pair : logs) {
    for (std::size_t i = 0; i < means.size(); ++i)
      means[i] += pair[i] / static_cast<double>(logs.size());
  }
  const Interval log = median_interval(means);
  return {std::exp(log.value), std::exp(log.low), std::exp(log.high)};
}

std::string place_of(const Cell& cell) {
  return fmt::format("{} on {}", short_name(cell),
                     std::filesystem::path(cell.dataset).filename().string());
}

/// The size of an effect that its whole interval vouches for.
double sure_size(const Interval& effect) {
  const double size = std::max(std::log(effect.low), -std::log(effect.high));
  return size > 0 && std::isfinite(size) ? size : 0;
}

Samples every_other(const Samples& samples, std::size_t first) {
  Samples some;
  for (std::size_t i = first; i < samples.size(); i += 2) some.push_back(samples[i]);
  return some;
}

/// The variant with the least median, by the other datasets of its sweep if there are any, and
/// otherwise by its own odd rounds or seeds. It is then scored on the rest.
void add_winner(const Variants& group, std::span<const Variants> groups, const std::string& measure,
                Samples (*samples_of)(const Cell&), reports::Table& table) {
  const Cell& first = group.first();
  std::vector<const Variants*> others;
  for (const Variants& other : groups) {
    const Cell& its = other.first();
    if (&other != &group && its.run == first.run && its.label() == first.label() &&
        other.cells.size() == group.cells.size())
      others.push_back(&other);
  }
  const std::string unit = measure == "time" ? "rounds" : "seeds";
  // Fewer failures come first.
  const auto cost = [&](std::size_t v) {
    std::pair<int, double> total;
    for (const Variants* by : others.empty() ? std::vector{&group} : others) {
      const Samples samples = samples_of(*by->cells[v]);
      total.first += samples.empty() ? 1 : 0;
      if (!samples.empty())
        total.second += std::log(median(others.empty() ? every_other(samples, 0) : samples));
    }
    return total;
  };
  std::size_t best = 0;
  for (std::size_t v = 1; v < group.cells.size(); ++v) best = cost(v) < cost(best) ? v : best;
  if (std::ranges::all_of(group.cells, [&](const Cell* c) { return samples_of(*c).empty(); }))
    return;
  const auto scored = [&](const Cell& cell) {
    return others.empty() ? every_other(samples_of(cell), 1) : samples_of(cell);
  };
  const Cell& winner = *group.cells[best];
  const auto format = measure == "time" ? reports::format_seconds : +[](double error) {
    return reports::format_number(error);
  };
  const bool is_scored = !scored(winner).empty() || winner.status != reports::Status::ok;
  table.rows.push_back(
      {place_of(first), measure, swept_values(winner),
       !others.empty() ? "the other datasets"
                       : (is_scored ? "the odd " + unit : "all the data, so it has no score"),
       winner.status == reports::Status::ok
           ? format_interval(median_interval(scored(winner)), format)
           : name_of(winner.status),
       format_interval(paired_ratio(scored(winner), scored(first)), format_times)});
}

Section winners_section(std::span<const Variants> groups) {
  reports::Table table{{"Sweep", "Least", "Winner", "Picked on", "Score", "Over the first variant"},
                       {}};
  for (const Variants& group : groups) {
    add_winner(group, groups, "time", times_of, table);
    add_winner(group, groups, "error", errors_of, table);
  }
  return {"Winners",
          {"The best of many variants looks better than it is, so each winner is scored on data "
           "that did not pick it."},
          {table}};
}

Section frontier_section(std::span<const Cell> cells) {
  Section section{.title = "Error against time",
                  .paragraphs = {"Times are medians of the whole job, with its set-up, over paired "
                                 "rounds. Lines are intervals over seeds."},
                  .leads = true};
  const auto run_and_dataset = [](const Cell& cell) {
    return fmt::format("{} {}", cell.run, cell.dataset);
  };
  for (const std::string& key : reports::distinct(cells, run_and_dataset)) {
    std::vector<Trade> trades;
    bool is_swept = false;
    for (const Cell& cell : cells) {
      if (run_and_dataset(cell) != key || errors_of(cell).empty() || cell.seconds.empty()) continue;
      trades.push_back(
          {name_in_figures(cell), median(times_of(cell)), median_interval(errors_of(cell))});
      is_swept = is_swept || !cell.swept.empty();
    }
    if (is_swept)
      section.charts.push_back(
          frontier_chart(trades, "Error against time: " + key.substr(key.find(' ') + 1), "RMSE"));
  }
  return section;
}

}  // namespace

Interval time_effect(const Variants::Contrast& contrast) { return effect_on(contrast, times_of); }
Interval error_effect(const Variants::Contrast& contrast) { return effect_on(contrast, errors_of); }

Section effects_section(std::span<const Variants> groups,
                        const std::function<Interval(const Variants::Contrast&)>& error,
                        std::vector<std::string>& findings) {
  reports::Table table{{"Sweep", "Choice", "Against", "Time", "Error", "Pairs", "Failures"}, {}};
  std::array<reports::Bars, 2> bars{
      {{"Effect on time: each choice over the option's first", 1, {}, "ratio of times"},
       {"Effect on error: each choice over the option's first", 1, {}, "ratio of RMS errors"}}};
  std::array<std::pair<double, std::string>, 2> largest;
  std::vector<std::string> failing;
  for (const Variants& group : groups) {
    for (const Variants::Contrast& contrast : group.contrasts()) {
      const std::array effects{time_effect(contrast), error(contrast)};
      const auto count = [&](const auto& test) {
        return std::ranges::count_if(contrast.pairs, test);
      };
      const auto failures = count([](const auto& pair) { return is_fault(pair.first->status); });
      const auto both_right = count([](const auto& pair) {
        return pair.first->status == reports::Status::ok &&
               pair.second->status == reports::Status::ok;
      });
      const std::string place = place_of(group.first());
      table.rows.push_back({place, contrast.name, contrast.against,
                            format_interval(effects[0], format_times),
                            format_interval(effects[1], format_times), std::to_string(both_right),
                            std::to_string(failures)});
      if (failures == std::ssize(contrast.pairs) &&
          count([](const auto& pair) { return is_fault(pair.second->status); }) < failures)
        failing.push_back(contrast.name);
      for (std::size_t k = 0; k < effects.size(); ++k) {
        if (std::isfinite(effects[k].value) || k == 0)
          bars[k].bars.push_back(
              {place, contrast.name, effects[k],
               std::isfinite(effects[k].value) ? format_times(effects[k].value) : "no right pair",
               sure_size(effects[k]) == 0});
        largest[k] =
            std::max(largest[k],
                     {sure_size(effects[k]),
                      fmt::format("{} against {}, at {}, for {}", contrast.name, contrast.against,
                                  format_interval(effects[k], format_times), place)});
      }
    }
  }
  if (bars[1].bars.empty()) {
    table.head.erase(table.head.begin() + 4);
    for (auto& row : table.rows) row.erase(row.begin() + 4);
  }
  Section section{
      .title = "Effect of each option",
      .paragraphs = {"Each figure is a ratio with its 95% interval: the geometric mean over the "
                     "pairs of variants that differ in that choice alone, "
                     "and are both right. Times are of the whole job, within rounds. Failures "
                     "count the variants with that choice that were wrong or did not finish."},
      .tables = {table},
      .leads = true};
  for (std::size_t k = 0; k < bars.size(); ++k) {
    if (bars[k].bars.empty()) continue;
    section.bars.push_back(bars[k]);
    const char* what = k == 0 ? "time" : "error";
    findings.push_back(largest[k].first > 0
                           ? fmt::format("The largest effect on {} is {}.", what, largest[k].second)
                           : fmt::format("No choice has a sure effect on {}.", what));
  }
  for (const std::string& choice : reports::distinct(failing, std::identity())) {
    const auto count = std::ranges::count(failing, choice);
    findings.push_back(fmt::format("Every variant with {} failed on {} dataset{}.", choice, count,
                                   count == 1 ? "" : "s"));
  }
  return section;
}

void summarise_sweeps(reports::Results& results) {
  const std::vector<Variants> groups = variants_in(results.cells);
  if (groups.empty()) return;
  if (const Section frontier = frontier_section(results.cells); !frontier.charts.empty())
    results.sections.push_back(frontier);
  results.sections.push_back(effects_section(groups, error_effect, results.findings));
  results.sections.push_back(winners_section(groups));
}

}  // namespace tinbench
