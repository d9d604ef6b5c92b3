#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "reports/report.hpp"
#include "reports/svg.hpp"
#include "reports/text.hpp"

namespace tinbench::reports {
namespace {

using Cells = std::vector<Cell>;

/// The distinct values of a key, in order of appearance.
template <class Items, class Key>
std::vector<std::string> distinct(const Items& items, const Key& key) {
  std::vector<std::string> values;
  for (const auto& item : items) {
    const std::string value = std::invoke(key, item);
    if (std::ranges::count(values, value) == 0) values.push_back(value);
  }
  return values;
}

std::string times(double ratio) {
  return std::isfinite(ratio) ? fmt::format("{:.2f}×", ratio) : "-";
}

double bytes_per_point(const Cell& cell) {
  return cell.peak_bytes > 0 && cell.points > 0
             ? static_cast<double>(cell.peak_bytes) / static_cast<double>(cell.points)
             : missing;
}

std::string correctness_verdict(const Cells& cells) {
  const auto count = [&](const auto& test) { return std::ranges::count_if(cells, test); };
  const auto wrong =
      count([](const Cell& c) { return is_failure(c) && c.status == Status::wrong; });
  const auto unfinished = count([](const Cell& c) { return is_failure(c); }) - wrong;
  const auto right = count([](const Cell& c) { return c.status == Status::ok; });
  const auto excused = count([](const Cell& c) { return !c.exact && is_fault(c.status); });
  if (wrong + unfinished > 0)
    return fmt::format("Results: {} wrong, {} not finished, {} right.", wrong, unfinished, right);
  if (right + excused == 0) return "Nothing was measured.";
  if (excused > 0)
    return fmt::format("Every exact module is right. An inexact peer failed {} of its checks.",
                       excused);
  return right == 1 ? "The result is right." : fmt::format("All {} results are right.", right);
}

/// Ranks the modules that were right on every dataset where the reference was timed.
void add_speed_verdict(const Cells& cells, Document& document) {
  std::map<std::string, std::vector<double>> speeds;
  std::set<std::string> datasets;
  std::set<std::string> disqualified;
  std::string reference;
  for (const Cell& cell : cells) {
    if (cell.status == Status::wrong) disqualified.insert(cell.label());
    if (!(cell.speed.value > 0)) continue;
    speeds[cell.label()].push_back(std::log(cell.speed.value));
    datasets.insert(cell.dataset);
    reference = cell.reference;
  }
  std::pair<double, std::string> best{0, ""};
  for (const auto& [label, logs] : speeds) {
    double mean = 0;
    for (const double value : logs) mean += value / static_cast<double>(logs.size());
    if (logs.size() == datasets.size() && !disqualified.contains(label))
      best = std::max(best, {std::exp(mean), label});
  }
  if (speeds.size() < 2 || best.second.empty()) return;
  std::string sentence = "Fastest: " + best.second;
  if (best.second != reference)
    sentence += fmt::format(", at {:.2f} times the speed of {}", best.first, reference);
  if (datasets.size() > 1)
    sentence += fmt::format(" (geometric mean over {} datasets)", datasets.size());
  document.verdict.push_back(sentence + ".");
}

void add_correctness(const Cells& cells, Document& document) {
  // The longer list runs down the page.
  std::vector<std::string> rows = distinct(cells, &Cell::label);
  std::vector<std::string> columns = distinct(cells, &Cell::dataset);
  const bool turned = columns.size() > std::max<std::size_t>(rows.size(), 8);
  if (turned) std::swap(rows, columns);
  Table matrix{{turned ? "Dataset" : "Module"}, {}};
  for (const std::string& column : columns) matrix.head.push_back(shorten(column, 32));
  for (const std::string& row : rows) {
    matrix.rows.emplace_back(columns.size() + 1).front() = row;
  }
  Table findings{{"Module", "Dataset", "Status", "Cause"}, {}};
  for (const Cell& cell : cells) {
    const auto row = std::ranges::find(rows, turned ? cell.dataset : cell.label()) - rows.begin();
    const auto column =
        std::ranges::find(columns, turned ? cell.label() : cell.dataset) - columns.begin();
    matrix.rows[row][column + 1] = name_of(cell.status);
    if (!cell.detail.empty())
      findings.rows.push_back({cell.label(), cell.dataset, name_of(cell.status), cell.detail});
  }
  document.add(Document::Heading{"Correctness"});
  document.add(
      Document::Paragraph{"Each result was checked by code that shares nothing with the modules, "
                          "before it was timed. A wrong result gets no time and no rank."});
  document.add(matrix);
  if (!findings.rows.empty()) document.add(findings);
}

void add_bars(const Cells& cells, Document& document) {
  const auto relative =
      std::ranges::find_if(cells, [](const Cell& c) { return c.speed.value > 0; });
  if (relative == cells.end()) return;
  Bars speed{
      fmt::format("Speed relative to {} (longer is faster)", shorten(relative->reference, 30)),
      1,
      {}};
  Bars memory{"Peak memory, bytes per point (shorter is better)", missing, {}};
  for (const Cell& cell : cells) {
    if (cell.status == Status::skipped) continue;
    const bool ok = cell.status == Status::ok;
    const bool muted = cell.label() == cell.reference || !cell.exact;
    const double bytes = ok ? bytes_per_point(cell) : missing;
    speed.bars.push_back({cell.dataset, cell.label(), cell.speed,
                          ok ? times(cell.speed.value) : name_of(cell.status), muted});
    memory.bars.push_back({cell.dataset,
                           cell.label(),
                           {bytes},
                           ok ? format_number(bytes) : name_of(cell.status),
                           muted});
  }
  document.add(Document::Heading{"Speed"});
  document.add(Document::Gallery{{{render(speed), "speed.svg",
                                   "Medians of ratios within rounds. Lines are distribution-free "
                                   "95% intervals, or the range if there are under six rounds."}},
                                 {}});
  document.add(Document::Heading{"Memory"});
  document.add(Document::Gallery{
      {{render(memory), "memory.svg", "Growth of resident memory during one run, plus the input."}},
      {}});
}

void add_scaling(const Results& results, Document& document) {
  if (results.fits.empty()) return;
  Document::Gallery charts;
  Table table{{"Dataset", "Module", "Exponent"}, {}};
  for (const std::string& name : distinct(results.fits, &Fit::series)) {
    Chart chart{"Time against size: " + name, "points", "seconds", true, true};
    for (const Fit& fit : results.fits) {
      if (fit.series != name) continue;
      table.rows.push_back({name, fit.label, fmt::format("{:.2f}", fit.exponent)});
      Series& series = chart.series.emplace_back(
          Series{fmt::format("{}, n^{:.2f}", fit.label, fit.exponent), "both"});
      for (const Cell& cell : results.cells) {
        const auto data = std::ranges::find(results.datasets, cell.dataset, &DatasetInfo::name);
        if (cell.label() != fit.label || data == results.datasets.end() || data->series != name)
          continue;
        series.add(static_cast<double>(cell.points), cell.median.value);
        series.low.push_back(cell.median.low);
        series.high.push_back(cell.median.high);
      }
    }
    charts.figures.push_back(document.figure(chart));
  }
  document.add(Document::Heading{"Growth with size"}, true);
  document.add(charts);
  document.add(table, true);
}

void add_times(const Cells& cells, Document& document) {
  Table table{{"Dataset", "Module", "Threads", "Status", "Median time", "Relative speed",
               "Bytes/point", "Remarks"},
              {}};
  for (const Cell& cell : cells) {
    std::string remarks = cell.detail;
    const auto remark = [&](const std::string& text) {
      remarks += (remarks.empty() ? "" : "; ") + text;
    };
    if (!cell.clock.empty()) remark("clock: " + cell.clock);
    for (const auto& [peer, agreement] : cell.agreement)
      remark(fmt::format("{}: {}", peer, agreement));
    table.rows.push_back({cell.dataset, cell.algorithm, std::to_string(cell.threads),
                          name_of(cell.status), format_seconds(cell.median.value),
                          format_interval(cell.speed, times), format_number(bytes_per_point(cell)),
                          remarks});
  }
  document.add(Document::Heading{"Every cell"});
  document.add(table, true);
}

/// One table for the metrics whose names start with `prefix`.
void add_metrics(const Cells& cells, std::string_view prefix, const std::string& title, bool brief,
                 Document& document) {
  std::set<std::string> names;
  for (const Cell& cell : cells) {
    for (const auto& [name, value] : cell.metrics) {
      if (name.starts_with(prefix)) names.insert(name);
    }
  }
  if (names.empty()) return;
  Table table{{"Dataset", "Module"}, {}};
  for (const std::string& name : names) {
    std::ranges::replace(table.head.emplace_back(name.substr(prefix.size())), '_', ' ');
  }
  for (const Cell& cell : cells) {
    if (std::ranges::none_of(names,
                             [&](const std::string& name) { return cell.metrics.contains(name); }))
      continue;
    std::vector<std::string> row{cell.dataset, cell.label()};
    for (const std::string& name : names) row.push_back(format_number(cell.metric(name), 4));
    // Modules that agree share a row.
    const auto same = std::ranges::find_if(table.rows, [&](const auto& old) {
      return old[0] == row[0] && std::equal(row.begin() + 2, row.end(), old.begin() + 2);
    });
    if (same != table.rows.end()) {
      (*same)[1] += ", " + row[1];
    } else {
      table.rows.push_back(row);
    }
  }
  document.add(Document::Heading{title}, brief);
  document.add(table, brief);
}

}  // namespace

void add_comparison(const Results& results, Document& document) {
  const Cells& cells = results.cells;
  document.failed = std::ranges::any_of(cells, [](const Cell& cell) { return is_failure(cell); });
  document.verdict.push_back(correctness_verdict(cells));
  if (const auto refused = std::ranges::count(cells, Status::refused, &Cell::status); refused > 0)
    document.verdict.push_back(fmt::format("Inputs that a module refused: {}.", refused));
  if (results.claims.empty()) add_speed_verdict(cells, document);
  add_correctness(cells, document);
  if (results.claims.empty()) add_bars(cells, document);
  add_scaling(results, document);
  add_times(cells, document);
  add_metrics(cells, "error.", "Errors", true, document);
  add_metrics(cells, "result.", "Results", true, document);
  add_metrics(cells, "allowed.", "Allowed by contract", true, document);
  add_metrics(cells, "phase.", "Phases", true, document);
  add_metrics(cells, "count.", "Work done, the same on any machine", false, document);
  add_metrics(cells, "mesh.", "Mesh statistics", false, document);
}

}  // namespace tinbench::reports
