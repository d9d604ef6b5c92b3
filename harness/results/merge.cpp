#include "harness/results/merge.hpp"

#include <fmt/core.h>

#include <cmath>

#include "datasets/io/input.hpp"
#include "harness/results/ranks.hpp"
#include "reports/text.hpp"

namespace tinbench {
namespace {

using reports::Cell;
using reports::DatasetInfo;
using reports::Results;

bool is_accuracy(const Results& results) { return results.title == accuracy_title; }
bool is_comparison(const Results& results) {
  return results.verdict.empty() && results.twin.cases.empty();
}

void keep_apart(const Results& all, Results& more, const std::string& path) {
  const auto rename = [&](std::string& dataset) {
    if (std::ranges::count(all.cells, dataset, &Cell::dataset) > 0) dataset += " [" + path + "]";
  };
  const int first_run = all.cells.empty() ? 0 : std::ranges::max(all.cells, {}, &Cell::run).run + 1;
  for (Cell& cell : more.cells) {
    cell.run += first_run;
    rename(cell.dataset);
  }
  for (DatasetInfo& data : more.datasets) rename(data.name);
  for (reports::Section& section : more.sections) {
    if (std::ranges::count(all.sections, section.title, &reports::Section::title) > 0 &&
        section.title != ranks_title)
      section.title += " [" + path + "]";
  }
}

template <class Item>
void append(std::vector<Item>& to, const std::vector<Item>& items) {
  to.insert(to.end(), items.begin(), items.end());
}

void merge(Results& all, Results& more, const std::string& path) {
  if (!(is_accuracy(all) && is_accuracy(more)) && !(is_comparison(all) && is_comparison(more)))
    throw_input_error(path,
                      "only the results of `compare`, or of `accuracy`, can be merged, each with "
                      "its own kind; render this file by itself");
  keep_apart(all, more, path);
  append(all.cells, more.cells);
  append(all.datasets, more.datasets);
  append(all.claims, more.claims);
  append(all.sections, more.sections);
  append(all.findings, more.findings);
  for (const auto& [key, value] : more.machine) {
    if (all.machine[key] != value) all.machine[key] += fmt::format("; in {}: {}", path, value);
  }
  for (const auto& [file, sum] : more.inputs) {
    if (all.inputs.emplace(file, sum).first->second != sum)
      all.inputs[fmt::format("{} [{}]", file, path)] = sum;
  }
  if (!more.verdict.empty()) all.verdict += "\n" + more.verdict;
  all.command += "; " + more.command;
  all.interrupted = all.interrupted || more.interrupted;
  all.failed = all.failed || more.failed;
  all.was_busy = all.was_busy || more.was_busy;
  all.load = std::fmax(all.load, more.load);
}

/// Errors, unlike times, do not depend on the machine, so one table can hold them all.
reports::Section all_errors(const std::vector<Cell>& cells) {
  reports::Table table{{"Dataset", "Method", "Status", "RMSE over the map", "RMSE at the checks"},
                       {}};
  for (const Cell& cell : cells) {
    auto& row =
        table.rows.emplace_back(std::vector{cell.dataset, cell.algorithm, name_of(cell.status)});
    for (const std::string key : {"map.rmse", "error.rmse"})
      row.push_back(reports::format_interval(
          {cell.metric(key), cell.metric(key + "_low"), cell.metric(key + "_high")},
          [](double error) { return reports::format_number(error); }));
  }
  return {.title = "Errors of every run",
          .tables = {table},
          .notes = {"Each run had its own check points, so methods are ranked and tested only "
                    "against those of the same run."}};
}

}  // namespace

void merge_results(Results& all, std::span<Results> others, std::span<const std::string> paths) {
  for (std::size_t i = 0; i < others.size(); ++i) merge(all, others[i], paths[i]);
  if (others.empty() || !is_accuracy(all)) return;
  if (std::ranges::any_of(all.cells,
                          [](const Cell& cell) { return cell.metrics.contains("error.rmse"); }))
    all.sections.insert(all.sections.begin(), all_errors(all.cells));
  add_ranks(all);
}

}  // namespace tinbench
