#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "algorithms/core/quantile.hpp"
#include "reports/distinct.hpp"
#include "reports/rankings.hpp"
#include "reports/report.hpp"
#include "reports/svg.hpp"
#include "reports/text.hpp"

namespace tinbench::reports {
namespace {

using Cells = std::vector<Cell>;

/// What must stand beside a ratio that is not at equal threads.
std::string thread_remark(const Cell& cell, const Timing& timing) {
  if (timing.reference_threads == 0 || !(timing.speed.value > 0)) return "";
  return fmt::format(", {} thread{} against {}", cell.threads, cell.threads == 1 ? "" : "s",
                     timing.reference_threads);
}

std::string speed_text(const Cell& cell, const Timing& timing) {
  return format_interval(timing.speed, format_times) + thread_remark(cell, timing);
}

/// One of a cell's parts, or with no name its `seconds`.
Timing part_of(const Cell& cell, const std::string& part) {
  if (part.empty()) return cell.timing();
  return cell.parts.contains(part) ? cell.parts.at(part) : Timing();
}

/// Names what speeds are taken against, which may differ from one dataset to the next.
std::string references_in(const Cells& cells, const std::string& part) {
  std::vector<std::string> names =
      distinct(cells, [&](const Cell& c) { return part_of(c, part).reference; });
  std::erase(names, "");
  return names.size() > 1 ? "the best peer for each" : (names.empty() ? "" : names[0]);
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
    return fmt::format("Every exact module is right. An inexact {} failed {} of its checks.",
                       count([](const Cell& c) { return !c.exact && !c.options.empty(); }) > 0
                           ? "variant"
                           : "peer",
                       excused);
  return right == 1 ? "The result is right." : fmt::format("All {} results are right.", right);
}

/// Ranks the modules that were right on every dataset where the reference was timed.
void add_speed_verdict(const Cells& cells, const std::string& part, Document& document) {
  std::map<std::string, Cells> timed;
  std::set<std::string> datasets;
  std::set<std::string> disqualified;
  for (const Cell& cell : cells) {
    if (cell.status == Status::wrong) disqualified.insert(cell.label());
    if (!(part_of(cell, part).speed.value > 0)) continue;
    timed[cell.label()].push_back(cell);
    datasets.insert(cell.dataset);
  }
  const auto geometric_mean = [&](const Cells& own, Interval Timing::*figure) {
    double sum = 0;
    for (const Cell& cell : own) sum += std::log((part_of(cell, part).*figure).value);
    return std::exp(sum / static_cast<double>(own.size()));
  };
  std::pair<double, std::string> best{HUGE_VAL, ""};
  for (const auto& [label, own] : timed) {
    if (own.size() == datasets.size() && !disqualified.contains(label))
      best = std::min(best, {geometric_mean(own, &Timing::median), label});
  }
  if (timed.size() < 2 || best.second.empty()) return;
  const Cells& winner = timed[best.second];
  const std::string reference = references_in(winner, part);
  std::string sentence = (part.empty() ? "Fastest: " : "Fastest with set-up: ") + best.second;
  if (best.second != reference)
    sentence +=
        fmt::format(", at {:.2f} times the speed of {}{}", geometric_mean(winner, &Timing::speed),
                    reference, thread_remark(winner[0], part_of(winner[0], part)));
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

bool is_muted(const Cell& cell) { return cell.label() == cell.reference || !cell.exact; }

Bars speed_bars(const Cells& cells, const std::string& part) {
  Bars bars{
      fmt::format("Speed{} relative to {} (longer is faster)", part.empty() ? "" : " with set-up,",
                  shorten(references_in(cells, part), 30)),
      1};
  bars.axis = "relative speed";
  for (const Cell& cell : cells) {
    if (cell.status == Status::skipped) continue;
    const Timing timing = part_of(cell, part);
    const bool unequal = !thread_remark(cell, timing).empty();
    bars.bars.push_back(
        {cell.dataset,
         unequal ? fmt::format("{} ({} threads to {})", cell.algorithm, cell.threads,
                               timing.reference_threads)
                 : cell.label(),
         timing.speed,
         cell.status == Status::ok ? format_times(timing.speed.value) : name_of(cell.status),
         is_muted(cell)});
  }
  return bars;
}

void add_bars(const Cells& cells, Document& document) {
  if (references_in(cells, "").empty()) return;
  Document::Gallery speeds;
  document.offer_lead(
      document.figure(speed_bars(cells, ""), "speed",
                      "Medians of ratios within rounds. Lines are distribution-free 95% intervals, "
                      "or the range if there are under six rounds."),
      speeds);
  if (!references_in(cells, "total").empty())
    speeds.figures.push_back(document.figure(speed_bars(cells, "total"), "speed with set-up",
                                             "The whole job, from the points to the last answer."));
  Bars memory{.title = "Peak memory (shorter is better)", .axis = "bytes per point"};
  for (const Cell& cell : cells) {
    if (cell.status == Status::skipped) continue;
    const bool ok = cell.status == Status::ok;
    const double bytes = ok ? bytes_per_point(cell) : missing;
    memory.bars.push_back({cell.dataset,
                           cell.label(),
                           {bytes},
                           ok ? format_number(bytes) : name_of(cell.status),
                           is_muted(cell)});
  }
  if (!speeds.figures.empty()) document.add(Document::Heading{"Speed"});
  document.add(speeds);
  document.add(Document::Heading{"Memory"});
  document.add(Document::Gallery{{document.figure(
      memory, "memory", "Growth of resident memory during one run, plus the input.")}});
}

void add_parts(const Cells& cells, Document& document) {
  Table table{
      {"Dataset", "Module", "Set-up", "Queries", "Sum", "Speed of queries", "Speed of sum"}};
  for (const Cell& cell : cells) {
    if (cell.parts.empty()) continue;
    std::vector<std::string>& row =
        table.rows.emplace_back(std::vector{cell.dataset, cell.label()});
    for (const char* part : {"setup", "queries", "total"})
      row.push_back(format_seconds(part_of(cell, part).median.value));
    for (const char* part : {"queries", "total"})
      row.push_back(speed_text(cell, part_of(cell, part)));
  }
  if (table.rows.empty()) return;
  document.add(Document::Heading{"Set-up and queries"}, true);
  document.add(Document::Paragraph{
      "Set-up is all that is built from the points before the first query: a triangulation, an "
      "index or a grid. Each speed is against the peer that is fastest in that column. The median "
      "times further down leave out the triangulation."});
  document.add(table, true);
}

void add_scaling(const Results& results, Document& document) {
  if (results.fits.empty()) return;
  Document::Gallery charts;
  Table table{{"Dataset", "Module", "Exponent"}, {}};
  for (const std::string& name : distinct(results.fits, &Fit::series)) {
    Chart chart{"Time against size: " + name, "points", "seconds", true, true};
    for (const Fit& fit : results.fits) {
      if (fit.series != name) continue;
      table.rows.push_back({name, fit.label,
                            format_interval({fit.exponent, fit.low, fit.high},
                                            [](double e) { return fmt::format("{:.2f}", e); })});
      Series& series = chart.series.emplace_back(
          Series{fmt::format("{}, n^{:.2f}", fit.label, fit.exponent), "both"});
      for (const Cell& cell : results.cells) {
        const auto data = std::ranges::find(results.datasets, cell.dataset, &DatasetInfo::name);
        if (cell.label() != fit.label || cell.run != fit.run || data == results.datasets.end() ||
            data->series != name)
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
               "Bytes/point", "Processor time", "Remarks"},
              {}};
  const bool references_differ = std::ranges::any_of(cells, [&](const Cell& c) {
    return !c.reference.empty() && c.reference != references_in(cells, "");
  });
  for (const Cell& cell : cells) {
    std::string remarks = cell.detail;
    const auto remark = [&](const std::string& text) {
      remarks += (remarks.empty() ? "" : "; ") + text;
    };
    if (references_differ && cell.speed.value > 0 && cell.reference != cell.label())
      remark("speed against " + cell.reference);
    if (!cell.clock.empty()) remark("clock: " + cell.clock);
    if (!cell.device.empty()) remark("on " + cell.device);
    for (const auto& [peer, agreement] : cell.agreement)
      remark(fmt::format("{}: {}", peer, agreement));
    table.rows.push_back(
        {cell.dataset, cell.algorithm, std::to_string(cell.threads), name_of(cell.status),
         format_seconds(cell.median.value), speed_text(cell, cell.timing()),
         format_number(bytes_per_point(cell)),
         format_seconds(cell.cpu_seconds.empty() ? missing : median(cell.cpu_seconds)), remarks});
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
  if (results.claims.empty() && results.findings.empty()) {
    add_speed_verdict(cells, "", document);
    add_speed_verdict(cells, "total", document);
  }
  // A grid of badges is worth the top of the page only if one of them fails the run.
  if (document.failed) add_correctness(cells, document);
  if (results.claims.empty()) add_bars(cells, document);
  add_rankings(cells, document);
  add_scaling(results, document);
  add_parts(cells, document);
  add_times(cells, document);
  if (!document.failed) add_correctness(cells, document);
  add_metrics(cells, "error.", "Errors", true, document);
  add_metrics(cells, "result.", "Results", true, document);
  add_metrics(cells, "allowed.", "Allowed by contract", true, document);
  add_metrics(cells, "phase.", "Phases", true, document);
  add_metrics(cells, "count.", "Work done, the same on any machine", false, document);
  add_metrics(cells, "mesh.", "Mesh statistics", false, document);
}

}  // namespace tinbench::reports
