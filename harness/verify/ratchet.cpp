#include "harness/verify/ratchet.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <set>

#include "algorithms/core/errors.hpp"
#include "platform/notes.hpp"

namespace tinbench {
namespace {

using reports::Cell;
using reports::Status;

std::set<std::string> modules_in(const reports::Results& results) {
  std::set<std::string> names;
  for (const Cell& cell : results.cells) names.insert(cell.algorithm);
  return names;
}

/// Where each side has just one module, they are the same even if its path has changed.
const Cell* counterpart_of(const Cell& cell, const reports::Results& baseline, bool any_module) {
  const auto found = std::ranges::find_if(baseline.cells, [&](const Cell& old) {
    return old.family == cell.family && old.dataset == cell.dataset &&
           (any_module || old.algorithm == cell.algorithm);
  });
  return found != baseline.cells.end() ? &*found : nullptr;
}

}  // namespace

void apply_ratchet(const reports::Results& baseline, reports::Results& results) {
  const bool one_module = modules_in(baseline).size() == 1 && modules_in(results).size() == 1;
  reports::Table table{{"Case", "Module", "Change", "Baseline", "Now", "Finding"}, {}};
  std::map<std::string, std::vector<std::string>> changes;
  std::set<std::string> other_contracts;
  std::size_t common = 0;
  for (Cell& cell : results.cells) {
    const Cell* old = counterpart_of(cell, baseline, one_module);
    const bool passed = old != nullptr && old->status == Status::ok;
    const bool passes = cell.status == Status::ok;
    cell.known = !passed && is_fault(cell.status);
    common += old != nullptr ? 1 : 0;
    if (old != nullptr && old->contract != cell.contract)
      other_contracts.insert(old->contract.empty() ? "exact" : old->contract);
    std::string change;
    if (passed && !passes) change = "regressed";
    if (old != nullptr && !passed && passes) change = "fixed";
    if (cell.known) change = old != nullptr ? "known" : "new";
    if (change.empty()) continue;
    changes[change].push_back(cell.dataset);
    if (change != "known")
      table.rows.push_back({cell.dataset, cell.algorithm, change,
                            old != nullptr ? name_of(old->status) : "", name_of(cell.status),
                            passes ? "" : cell.detail});
  }
  if (common == 0) throw InputError("the baseline has no module and case in common with this run");
  if (!other_contracts.empty())
    add_note(fmt::format("warning: the baseline was judged by another contract: {}",
                         fmt::join(other_contracts, "; ")));

  results.failed = changes.contains("regressed");
  std::string verdict = results.failed ? fmt::format("Passed in the baseline, but not now: {}.",
                                                     fmt::join(changes["regressed"], ", "))
                                       : "Every case that passed in the baseline still passes.";
  if (changes.contains("fixed"))
    verdict += fmt::format("\nNewly fixed: {}. Keep these results as the new baseline.",
                           fmt::join(changes["fixed"], ", "));
  if (changes.contains("known"))
    verdict += fmt::format("\nKnown failures: {}.", changes["known"].size());
  if (changes.contains("new"))
    verdict +=
        fmt::format("\nFailures in cases that the baseline lacks: {}.", changes["new"].size());
  results.verdict = verdict + "\n" + results.verdict;
  if (!table.rows.empty()) results.sections.push_back({"Changes since the baseline", {}, {table}});
}

}  // namespace tinbench
