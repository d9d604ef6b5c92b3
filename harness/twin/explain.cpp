#include "harness/twin/explain.hpp"

#include <filesystem>

#include "datasets/text/strings.hpp"
#include "harness/profile/difference.hpp"
#include "harness/profile/perf.hpp"
#include "harness/twin/recording.hpp"
#include "platform/progress.hpp"
#include "reports/text.hpp"

namespace tinbench::twin {
namespace {

double size_of_change(const Case* c) {
  return c->pairing.ratio.value > 0 ? std::abs(std::log(c->pairing.ratio.value)) : 0;
}

/// Up to three that fail the gate, or if none does, the one that changed most.
std::vector<const Case*> cases_to_explain(std::span<const Case> cases) {
  std::vector<const Case*> chosen;
  for (const Case& c : cases) {
    if (c.is_sound()) chosen.push_back(&c);
  }
  std::ranges::stable_sort(chosen, std::greater{}, size_of_change);
  const auto passing = std::ranges::stable_partition(chosen, [](const Case* c) {
    return c->pairing.verdict == reports::Change::slower || !c->pairing.exceeded.empty();
  });
  const std::size_t wanted = std::clamp<std::size_t>(chosen.size() - passing.size(), 1, 3);
  chosen.resize(std::min(wanted, chosen.size()));
  return chosen;
}

Profiler profiler_for(const Case& c, Profiler asked) {
  if (asked == Profiler::callgrind) return asked;
  const bool has_callgrind = has_program("valgrind");
  // Only callgrind can tell a benchmark's loop from its set-up.
  if (asked == Profiler::automatic && !c.sides[0].worker && has_callgrind)
    return Profiler::callgrind;
  if (profile::perf_works()) return Profiler::perf;
  if (asked == Profiler::perf) throw ChildFailure("perf is not installed, or may not record here");
  if (!has_callgrind)
    throw ChildFailure("perf is not installed or may not record here, so install valgrind");
  return Profiler::callgrind;
}

reports::Table table_of_changes(std::span<const profile::FunctionChange> changes, bool is_sampled) {
  constexpr std::size_t most_rows = 8;
  constexpr double least_change = 0.0005;
  const auto percent = [](double share) { return fmt::format("{:.1f}%", 100 * share); };
  reports::Table table{{"Function", "Base", "Head", "Change"}, {}};
  if (is_sampled) table.head.emplace_back("Noise");
  for (const profile::FunctionChange& change : changes) {
    const double size = change.head - change.base;
    if (table.rows.size() == most_rows) break;
    if (std::abs(size) < std::max(least_change, table.rows.empty() ? 0 : change.noise)) continue;
    table.rows.push_back({change.name, percent(change.base), percent(change.head),
                          reports::format_change(1 + size)});
    if (is_sampled) table.rows.back().push_back(percent(change.noise));
  }
  return table;
}

void note_missing_symbols(const Recording& recording,
                          std::span<const profile::FunctionChange> changes,
                          std::vector<std::string>& notes) {
  const auto unnamed =
      std::ranges::find(changes, profile::no_symbol, &profile::FunctionChange::name);
  if (unnamed == changes.end() || std::max(unnamed->base, unnamed->head) < 0.01) return;
  std::set<std::string> files;
  for (const profile::Profile& side : recording.sides) {
    for (const std::string& file : side.stripped_files())
      files.insert(file.empty() ? "an unknown file" : std::filesystem::path(file).filename());
  }
  notes.push_back(fmt::format(
      "Symbols are missing in {}, so some functions have no name. Build without -s or strip.",
      join({files.begin(), files.end()}, ", ")));
}

void fill_in(reports::Section& section, const Case& c, const Options& options) {
  const bool is_sampled = profiler_for(c, options.profiler) == Profiler::perf;
  Recording recording =
      is_sampled ? record_with_perf(c, options.limits) : record_with_callgrind(c, options.limits);
  auto& [base, head] = recording.sides;
  const double least = std::min(base.total(), head.total());
  if (least == 0) throw ChildFailure("the profiler saw nothing in the timed region");
  const double time_ratio = c.pairing.ratio.value > 0 ? c.pairing.ratio.value : 1;
  // Samples give each function's share. The paired timing gives the whole, and far more precisely.
  if (is_sampled) head.scale(time_ratio * base.total() / head.total());

  const auto changes = profile::changed_functions(base, head, is_sampled ? least : 0);
  const reports::Table table = table_of_changes(changes, is_sampled);
  if (!table.rows.empty()) section.tables.push_back(table);
  section.flames.push_back(profile::flame_graph(base, head));
  section.flames.back().title = "Flame graph: " + c.pairing.name;

  const double count_ratio = head.total() / base.total();
  std::string method =
      is_sampled ? fmt::format("Shares of the base's time, from {} samples a side by perf",
                               reports::format_number(least))
                 : fmt::format("Shares of the base's instructions, by callgrind; in all, {}",
                               reports::format_change(count_ratio));
  if (!recording.caveat.empty()) method += "; " + recording.caveat;
  section.notes.push_back(method + ".");
  if (c.pairing.verdict == reports::Change::slower && count_ratio - 1 < (time_ratio - 1) / 4)
    section.notes.emplace_back(
        "Instructions account for little of the slowdown. Look to caches, branches or waiting.");
  note_missing_symbols(recording, changes, section.notes);
}

}  // namespace

void explain(std::span<const Case> cases, const Options& options, reports::Results& results) {
  for (const Case* c : cases_to_explain(cases)) {
    const Progress progress;
    progress.show(1, "profiling " + c->pairing.name);
    reports::Section section{"Functions that changed most: " + c->pairing.name};
    try {
      fill_in(section, *c, options);
    } catch (const ChildFailure& error) {
      section.notes.push_back(fmt::format("There is no profile: {}.", error.what()));
    }
    results.sections.push_back(section);
  }
}

}  // namespace tinbench::twin
