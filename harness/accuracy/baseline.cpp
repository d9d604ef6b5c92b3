#include "harness/accuracy/baseline.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "algorithms/core/errors.hpp"
#include "reports/text.hpp"

namespace tinbench::accuracy {

using reports::Cell;
using reports::format_number;

void apply_baseline(const reports::Results& baseline, double tolerance, reports::Results& results) {
  constexpr double rounding = 1e-12;
  reports::Table table{{"Dataset", "Method", "Figure", "Baseline", "Now", "Result"}, {}};
  for (const Cell& cell : results.cells) {
    const auto old = std::ranges::find_if(baseline.cells, [&](const Cell& c) {
      return c.algorithm == cell.algorithm && c.dataset == cell.dataset;
    });
    for (const std::string key :
         {"error.mae", "error.rmse", "error.p95", "error.net", "map.rmse"}) {
      if (old == baseline.cells.end() || !old->metrics.contains(key)) continue;
      const bool grew = cell.metric(key) > old->metric(key) * (1 + tolerance) + rounding;
      results.failed = results.failed || grew;
      table.rows.push_back({cell.dataset, cell.algorithm,
                            key.starts_with("error.") ? key.substr(6) : key,
                            format_number(old->metric(key), 4), format_number(cell.metric(key), 4),
                            grew ? "failed" : "ok"});
    }
  }
  if (table.rows.empty())
    throw InputError("the baseline has no method and dataset in common with this run");
  results.verdict = fmt::format("{} error has grown by more than {:g}% over the baseline.\n",
                                results.failed ? "An" : "No", 100 * tolerance) +
                    results.verdict;
  results.sections.insert(results.sections.begin(), {"Against the baseline", {}, {table}});
}

}  // namespace tinbench::accuracy
