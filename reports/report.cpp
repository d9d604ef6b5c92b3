#include "reports/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>

#include "reports/distinct.hpp"
#include "reports/svg.hpp"
#include "reports/text.hpp"

namespace tinbench::reports {
namespace {

std::string three_digits(double value) { return format_number(value, 3); }
std::string four_digits(double value) { return format_number(value, 4); }

std::string author_of(const Claim& claim) { return claim.source.substr(0, claim.source.find(',')); }

Bars claims_by_source(const std::vector<Claim>& claims) {
  Bars bars{.title = "Claims, by their verdicts", .axis = "claims"};
  for (const std::string& author : distinct(claims, author_of)) {
    using enum Claim::Verdict;
    for (const Claim::Verdict verdict : {held, not_held, unclear, not_comparable, not_measured}) {
      const auto count = std::ranges::count_if(
          claims, [&](const Claim& c) { return author_of(c) == author && c.verdict == verdict; });
      if (count > 0)
        bars.bars.push_back({"",
                             (author.empty() ? "" : author + ": ") + name_of(verdict),
                             {static_cast<double>(count)},
                             std::to_string(count),
                             verdict != held});
    }
  }
  return bars;
}

void add_failed_claims(std::vector<Claim> claims, Document& document) {
  constexpr std::size_t most_named = 4;
  std::erase_if(claims, [](const Claim& c) { return c.verdict != Claim::Verdict::not_held; });
  std::vector<std::string> names = distinct(claims, &Claim::claim);
  if (names.empty()) return;
  if (names.size() > most_named) {
    names[most_named] = fmt::format("and {} more", names.size() - most_named);
    names.resize(most_named + 1);
  }
  document.verdict.push_back(fmt::format("These did not: {}.", fmt::join(names, "; ")));
}

void add_claims(const std::vector<Claim>& claims, Document& document) {
  if (claims.empty()) return;
  Table table{{"Claim", "Verdict", "Measured", "Published", "Test", "Source", "Data", "Over"}, {}};
  Table reasons{{"Claim", "Test", "Why"}, {}};
  for (const Claim& c : claims) {
    const bool is_narrow = c.measured.high - c.measured.low < 0.02 * std::abs(c.measured.value);
    table.rows.push_back({c.claim, name_of(c.verdict),
                          format_interval(c.measured, is_narrow ? four_digits : three_digits),
                          c.published, c.test, c.source, c.data, c.basis});
    const std::vector why{c.claim, c.test, c.reason};
    if (!c.reason.empty() && std::ranges::count(reasons.rows, why) == 0)
      reasons.rows.push_back(why);
  }
  document.verdict.push_back(fmt::format(
      "{} of {} claims held.", std::ranges::count(claims, Claim::Verdict::held, &Claim::verdict),
      claims.size()));
  add_failed_claims(claims, document);
  Document::Gallery shares;
  document.offer_lead(document.figure(claims_by_source(claims)), shares);
  document.add(Document::Heading{"Claims"}, true);
  document.add(Document::Paragraph{
      "Each figure is a median with a distribution-free 95% interval, over seeds for errors and "
      "counts, and over rounds for times. A claim has held if the whole interval passes its test, "
      "and not held if none of it does."});
  document.add(table, true);
  document.add(shares);
  if (reasons.rows.empty()) return;
  document.add(Document::Heading{"Why these bounds"});
  document.add(reasons);
}

void add_datasets(const std::vector<DatasetInfo>& datasets, Document& document) {
  if (datasets.empty()) return;
  Table table{{"Dataset", "Distinct points", "Repeats merged", "System"}, {}};
  Document::Gallery pictures{.small = true};
  document.add(Document::Heading{"Data"});
  for (const DatasetInfo& data : datasets) {
    table.rows.push_back({data.name, format_number(static_cast<double>(data.points)),
                          format_number(static_cast<double>(data.merged)),
                          data.crs.empty() ? "not stated" : data.crs});
    for (const Picture& picture : data.pictures) {
      pictures.figures.push_back(
          {render(picture), "", shorten(data.name, 40) + ": " + picture.caption});
    }
  }
  document.add(table);
  for (const DatasetInfo& data : datasets) {
    for (const std::string& note : data.notes) document.add(Document::Paragraph{note});
  }
  document.add(pictures);
}

/// A sentence for each contract in the results, naming its modules unless all have the same.
void add_contracts(const std::vector<Cell>& cells, Document& document) {
  std::map<std::string, std::set<std::string>> holders;
  for (const Cell& cell : cells) holders[cell.contract].insert(cell.algorithm);
  // So many would bury the verdict. Each cell still has its own in the exports.
  if (holders.size() > 6) return;
  for (const auto& [contract, modules] : holders) {
    if (contract.empty()) continue;
    document.verdict.push_back(
        holders.size() == 1
            ? fmt::format("Contract: {}.", contract)
            : fmt::format("Contract of {}: {}.", fmt::join(modules, ", "), contract));
  }
}

void add_workers(const std::vector<Cell>& cells, Document& document) {
  Table table{{"Dataset", "Host", "Worker", "Processor"}, {}};
  for (const Cell& cell : cells) {
    std::vector row{cell.dataset};
    for (const char* key : {"host", "worker", "processor"})
      row.push_back(cell.machine.contains(key) ? cell.machine.at(key) : "");
    if (!cell.machine.empty() && std::ranges::count(table.rows, row) == 0)
      table.rows.push_back(row);
  }
  if (table.rows.empty()) return;
  document.add(Document::Heading{"Where each dataset was timed"});
  document.add(table);
}

}  // namespace

Document make_report(const Results& results) {
  const auto machine = [&](const std::string& key) {
    return results.machine.contains(key) ? results.machine.at(key) : "";
  };
  Document document;
  document.title = results.title.empty() ? "tinbench report" : results.title;
  document.subtitle = fmt::format("tinbench {} · {} · {}", machine("tinbench"), results.created,
                                  machine("processor"));
  document.failed = results.failed;
  std::istringstream sentences(results.verdict);
  for (std::string line; std::getline(sentences, line);) document.verdict.push_back(line);
  // In a comparison, sections are about a sweep, which is then its point.
  const bool is_comparison = results.verdict.empty() && results.twin.cases.empty();
  const bool sections_lead = is_comparison && !results.findings.empty();
  for (const Section& section : results.sections) {
    if (sections_lead) document.add_section(section);
  }
  add_claims(results.claims, document);
  if (!results.twin.cases.empty()) {
    add_twin(results.twin, document);
  } else if (is_comparison) {
    add_comparison(results, document);
  }
  document.verdict.insert(document.verdict.end(), results.findings.begin(), results.findings.end());
  add_contracts(results.cells, document);
  if (results.was_busy)
    document.verdict.push_back(
        fmt::format("The machine was busy: other programs took {:.1f} cores, so times are less "
                    "sure than their intervals say.",
                    results.load));
  if (results.interrupted)
    document.verdict.emplace_back("The run was interrupted; only what had finished is shown.");
  for (const Section& section : results.sections) {
    if (!sections_lead) document.add_section(section);
  }
  add_paired_samples(results.twin, document);
  add_datasets(results.datasets, document);
  add_workers(results.cells, document);

  Table table{{"Item", "Value"}, {}};
  for (const auto& [key, value] : results.machine) table.rows.push_back({key, value});
  if (!std::isnan(results.load))
    table.rows.push_back({"cores taken by other programs", fmt::format("{:.2f}", results.load)});
  document.add(Document::Heading{"Machine"});
  document.add(table);
  if (!results.inputs.empty()) {
    Table files{{"File", "Checksum"}, {}};
    for (const auto& [path, sum] : results.inputs) files.rows.push_back({path, sum});
    document.add(Document::Heading{"Input files"});
    document.add(files);
  }
  if (!results.command.empty()) {
    document.add(Document::Heading{"Repeat this run"});
    document.add(Document::Code{results.command});
  }
  return document;
}

}  // namespace tinbench::reports
