#pragma once
// Summaries of several modules over several datasets.

#include <span>

#include "reports/document.hpp"
#include "reports/results.hpp"

namespace tinbench::reports {

/// A cost for each module on each dataset. Lower is better, and a failure is infinite.
struct Costs {
  std::vector<std::string> modules;
  std::vector<std::vector<double>> by_dataset;
};

/// For each module, the share of datasets on which it is within a factor of the best (Dolan and
/// Moré 2002).
Chart performance_profile(const Costs& costs);

/// The least difference in mean rank that is significant at 5%, by Nemenyi's test (Demšar 2006).
double critical_difference(std::size_t modules, std::size_t datasets);

/// Mean ranks, each with half the critical difference on either side. Ties share their ranks.
Bars rank_diagram(const Costs& costs, const std::string& what);

/// Adds both, by the time of the whole job, for each run with several modules and datasets.
void add_rankings(std::span<const Cell> cells, Document& document);

}  // namespace tinbench::reports
