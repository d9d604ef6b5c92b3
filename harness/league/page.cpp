#include "harness/league/page.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <set>

#include "datasets/text/strings.hpp"
#include "harness/selection.hpp"
#include "reports/text.hpp"

namespace tinbench::league {
namespace {

using reports::Cell;
using reports::format_number;
using reports::Status;

/// The whole job's time, where it has two parts.
reports::Timing whole_job(const Cell& cell) {
  return cell.parts.contains("total") ? cell.parts.at("total") : cell.timing();
}

const Cell* cell_at(const Entry& entry, const std::string& kind, std::size_t size) {
  const auto sizes = entry.times.find(kind);
  return sizes != entry.times.end() && sizes->second.contains(size) ? &sizes->second.at(size)
                                                                    : nullptr;
}

/// A tolerance can excuse merging most of a dense cluster, and then the time is for less work.
bool merges_many(const Cell& cell) {
  return cell.metric("allowed.merged_points") > 0.01 * static_cast<double>(cell.points);
}

std::string speed_or_status(const Cell* cell) {
  if (cell == nullptr) return "-";
  if (cell->status == Status::ok && merges_many(*cell))
    return fmt::format("merges {:.0f}%", 100 * cell->metric("allowed.merged_points") /
                                             static_cast<double>(cell->points));
  return cell->status == Status::ok ? format_number(whole_job(*cell).speed.value)
                                    : name_of(cell->status);
}

struct MeanSpeed {
  double value = reports::missing;
  std::size_t kinds = 0;  ///< Those that it got right in time.
};

MeanSpeed mean_speed(const Entry& entry, const Event& event) {
  double sum = 0;
  std::size_t count = 0;
  for (const std::string& kind : event.generators) {
    const Cell* cell = cell_at(entry, kind, event.main_size);
    if (cell == nullptr || merges_many(*cell) || !(whole_job(*cell).speed.value > 0)) continue;
    sum += std::log(whole_job(*cell).speed.value);
    ++count;
  }
  return count > 0 ? MeanSpeed{std::exp(sum / static_cast<double>(count)), count} : MeanSpeed{};
}

std::string score_of(const Entry& entry) {
  if (entry.scorecard.empty()) return "-";
  const auto count = [&](Status status) {
    return std::ranges::count(entry.scorecard, status, &Cell::status);
  };
  const std::string passed = fmt::format("{} of {}", count(Status::ok),
                                         std::ssize(entry.scorecard) - count(Status::skipped));
  return count(Status::refused) > 0 ? fmt::format("{}, declines {}", passed, count(Status::refused))
                                    : passed;
}

std::string name_in_tables(const Entry& entry, const Event& event) {
  const std::string name = entry.spec.substr(0, entry.spec.size() - event.options.size());
  const Module* module = entry.peer == nullptr ? find_module(*event.family, name) : nullptr;
  return module == nullptr || module->is(Module::peer) ? name : "tinbench " + module->name;
}

/// The first figure that the entry has at the main size.
double first_figure(const Entry& entry, const Event& event,
                    const std::function<double(const Cell&)>& figure) {
  const Cell* cell = cell_at(entry, event.generators.front(), event.main_size);
  return cell != nullptr && cell->status == Status::ok ? figure(*cell) : reports::missing;
}

reports::Table by_kind(std::span<const Entry* const> ranked, const Event& event) {
  reports::Table table{{"Module", "Hard cases passed", "Mean speed"}};
  for (const std::string& kind : event.generators)
    table.head.push_back(std::filesystem::path(kind).filename());
  table.head.emplace_back("Bytes a point");
  if (!event.metric.empty())
    std::ranges::replace(table.head.emplace_back(event.metric.substr(event.metric.find('.') + 1)),
                         '_', ' ');
  for (const Entry* entry : ranked) {
    std::vector<std::string>& row =
        table.rows.emplace_back(std::vector{name_in_tables(*entry, event), score_of(*entry),
                                            format_number(mean_speed(*entry, event).value)});
    for (const std::string& kind : event.generators)
      row.push_back(entry->absence.empty() ? speed_or_status(cell_at(*entry, kind, event.main_size))
                                           : "skipped");
    row.push_back(format_number(first_figure(*entry, event, [](const Cell& c) {
      return static_cast<double>(c.peak_bytes) / static_cast<double>(c.points);
    })));
    if (!event.metric.empty())
      row.push_back(format_number(
          first_figure(*entry, event, [&](const Cell& c) { return c.metric(event.metric); })));
  }
  return table;
}

void add_by_size(std::span<const Entry* const> ranked, const Event& event,
                 reports::Section& section) {
  const std::string& first = event.generators.front();
  for (const std::size_t size : event.sizes) {
    if (size == event.main_size) continue;
    reports::Table& table = section.tables.emplace_back(
        reports::Table{{"At " + format_number(static_cast<double>(size)) + " points"}});
    table.head.insert(table.head.end(), event.generators.begin(), event.generators.end());
    for (const Entry* entry : ranked) {
      if (!entry->absence.empty()) continue;
      std::vector<std::string>& row =
          table.rows.emplace_back(std::vector{name_in_tables(*entry, event)});
      for (const std::string& kind : event.generators)
        row.push_back(speed_or_status(cell_at(*entry, kind, size)));
    }
  }
  reports::Chart& chart = section.charts.emplace_back(
      reports::Chart{fmt::format("{}: time against size on {}", event.family->name, first),
                     "points", "seconds", true, true});
  for (const Entry* entry : ranked) {
    if (!entry->times.contains(first)) continue;
    reports::Series& series =
        chart.series.emplace_back(reports::Series{name_in_tables(*entry, event), "both"});
    for (const auto& [size, cell] : entry->times.at(first))
      series.add(static_cast<double>(cell.points), whole_job(cell).median.value);
  }
}

void add_family(const Standings& standings, reports::Results& results) {
  const Event& event = standings.event;
  std::vector<const Entry*> ranked;
  std::string reference;
  for (const Entry& entry : standings.entries) {
    ranked.push_back(&entry);
    const Cell* cell = cell_at(entry, event.generators.front(), event.main_size);
    if (cell != nullptr && cell->reference == entry.spec &&
        (reference.empty() || entry.peer == nullptr))
      reference = name_in_tables(entry, event);
  }
  std::ranges::stable_sort(ranked, std::greater<>(), [&](const Entry* e) {
    return std::max(0.0, mean_speed(*e, event).value);
  });
  const std::string size =
      event.main_size > 0 ? " at " + format_number(static_cast<double>(event.main_size)) + " points"
                          : "";
  reports::Section section{
      fmt::format("{}: speed{}, relative to {}", event.family->name, size, reference),
      {"Above 1 is faster; each figure is a median over paired rounds, on one thread, with any "
       "set-up. The mean is geometric, over the kinds of data that a module got right in time, "
       "without merging over 1% of the points. "
       "A size is skipped where the smaller ones show that it would pass the time limit. Memory "
       "and any last column are for the first kind."},
      {by_kind(ranked, event)}};
  reports::Bars& bars = section.bars.emplace_back(reports::Bars{
      fmt::format("{}: mean speed{}, with {} as 1", event.family->name, size, reference), 1});
  bars.axis = "relative speed";
  for (const Entry* entry : ranked) {
    const MeanSpeed mean = mean_speed(*entry, event);
    if (mean.kinds == 0) continue;
    const std::string partial =
        mean.kinds < event.generators.size()
            ? fmt::format(" ({} of {} kinds)", mean.kinds, event.generators.size())
            : "";
    bars.bars.push_back({"",
                         name_in_tables(*entry, event),
                         {mean.value},
                         format_number(mean.value, 2) + partial,
                         !name_in_tables(*entry, event).starts_with("tinbench")});
  }
  results.sections.push_back(section);
  if (event.sizes.size() > 1)
    add_by_size(ranked, event,
                results.sections.emplace_back(reports::Section{
                    .title = event.family->name + ": speed at other sizes", .is_detail = true}));
}

void add_library(const Peer& peer, std::span<const Standings> families, reports::Table& overview,
                 reports::Results& results) {
  reports::Section section{.title = peer.field("Library"),
                           .paragraphs = {"Route: " + peer.field("Route")},
                           .is_detail = true};
  reports::Table findings{{"Family", "Case", "Points", "Result", "Finding"}};
  for (const Standings& standings : families) {
    const auto entry = std::ranges::find(standings.entries, &peer, &Entry::peer);
    if (entry == standings.entries.end()) continue;
    const Family& family = *standings.event.family;
    const std::string contract = join(terms_of(parse_contract(peer.contract_in(family))), ", ");
    overview.rows.push_back({"peer:" + peer.name(), peer.field("Library"),
                             entry->version.empty() ? "-" : entry->version, peer.field("Licence"),
                             family.name, contract.empty() ? "exact" : contract,
                             entry->absence.empty() ? score_of(*entry) : "skipped"});
    if (!entry->absence.empty() && section.paragraphs.size() == 1)
      section.paragraphs.push_back("Skipped: " + entry->absence);
    const auto add_finding = [&](const Cell& cell) {
      if (cell.status != Status::ok && cell.status != Status::skipped)
        findings.rows.push_back({family.name, cell.dataset,
                                 format_number(static_cast<double>(cell.points)),
                                 name_of(cell.status), reports::shorten(cell.detail, 160)});
    };
    std::ranges::for_each(entry->scorecard, add_finding);
    for (const auto& [kind, sizes] : entry->times) {
      for (const auto& [size, cell] : sizes) add_finding(cell);
    }
    if (entry->smallest_failure) section.images.push_back(*entry->smallest_failure);
  }
  if (!findings.rows.empty()) section.tables.push_back(findings);
  if (!overview.rows.empty() && overview.rows.back()[0] == "peer:" + peer.name())
    results.sections.push_back(section);
}

}  // namespace

void add_page(std::span<const Standings> families, reports::Results& results) {
  std::vector<std::string> counts;
  std::set<std::string> skipped;
  for (const Standings& standings : families) {
    add_family(standings, results);
    std::size_t ran = 0;
    for (const Entry& entry : standings.entries) {
      ran += entry.peer != nullptr && entry.absence.empty() ? 1 : 0;
      if (!entry.absence.empty()) skipped.insert(entry.spec);
    }
    counts.push_back(fmt::format("{} in {}", ran, standings.event.family->name));
  }
  results.verdict = fmt::format("Outside modules, each checked and timed by its own clock: {}.",
                                join(counts, ", "));
  if (!skipped.empty())
    results.verdict += "\nSkipped: " + join({skipped.begin(), skipped.end()}, ", ") + ".";
  const std::size_t place = results.sections.size();
  reports::Table overview{
      {"Module", "Library", "Version", "Licence", "Family", "Contract", "Hard cases passed"}};
  for (const Peer& peer : peers()) add_library(peer, families, overview, results);
  results.sections.insert(
      results.sections.begin() + static_cast<std::ptrdiff_t>(place),
      {"The libraries",
       {"The hard cases are made to be awkward: repeated, cocircular and nearly collinear points, "
        "huge offsets and extreme scales. Many libraries are built for other work and do not aim "
        "at them, so a failure here need not matter for your data. An input that a library "
        "declines is no failure.",
        "A contract is our reading of what a library promises, and it is judged by that alone. If "
        "we have misread one, or missed a faster route, its adapter in harness/league/peers is the "
        "one file to correct. A version is that of the package that was installed."},
       {overview}});
}

}  // namespace tinbench::league
