#pragma once

// The league's tables and chart, from what was measured.

#include "harness/plugin/peers.hpp"
#include "harness/registry.hpp"
#include "reports/results.hpp"

namespace tinbench::league {

/// One module in one family.
struct Entry {
  std::string spec;
  const Peer* peer = nullptr;  ///< Null for a module of the registry.
  std::string version;
  std::string absence;  ///< Why it is skipped; empty if it ran.
  std::vector<reports::Cell> scorecard;
  std::optional<reports::Image> smallest_failure;
  /// By kind of data and then by size, with speeds against the reference that ran beside it.
  std::map<std::string, std::map<std::size_t, reports::Cell>> times;
};

/// A family's event, with the kinds of data and the sizes that are run.
struct Event : LeagueEvent {
  const Family* family;
};

struct Standings {
  Event event;
  std::vector<Entry> entries;
};

/// Adds the verdict, a section for each family, and one for each library.
void add_page(std::span<const Standings> families, reports::Results& results);

}  // namespace tinbench::league
