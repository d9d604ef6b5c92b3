#pragma once
// The numbers of tables and figures, for spreadsheets and plotting programs.

#include "reports/exhibits.hpp"

namespace tinbench::reports {

/// The table with plain numbers in base units: seconds, bytes, and 0.05 for 5%. Intervals and any
/// words among the numbers go in further columns, as "NAME low", "NAME high" and "NAME note".
std::string to_csv(const Table& table);
/// One row for each point.
std::string to_csv(const Chart& chart);
std::string to_csv(const Bars& bars);

}  // namespace tinbench::reports
