#include "harness/verify/fuzz_report.hpp"

#include <filesystem>
#include <set>

#include "datasets/io/input.hpp"
#include "harness/compare/compare.hpp"
#include "harness/plugin/external.hpp"
#include "harness/results/case_file.hpp"
#include "harness/verify/failure.hpp"
#include "platform/exit_status.hpp"
#include "platform/notes.hpp"
#include "terrain/reporting/new_results.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench {
namespace {

/// "failure", or a different name for each kind.
std::vector<std::string> file_stems(std::span<const FuzzFinding> findings,
                                    const std::string& folder, bool names_kinds) {
  std::vector<std::string> stems;
  std::multiset<std::string> taken;
  for (const FuzzFinding& finding : findings) {
    const std::size_t signal = finding.kind.find("SIG");
    const std::string name =
        slug_of(signal == std::string::npos
                    ? finding.kind
                    : finding.kind.substr(signal, finding.kind.find(' ', signal) - signal));
    taken.insert(name);
    std::string stem = folder + "/failure";
    if (names_kinds)
      stem += "-" + name + (taken.count(name) > 1 ? fmt::format("-{}", taken.count(name)) : "");
    stems.push_back(stem);
  }
  return stems;
}

std::string in_words(const FuzzFinding& finding, const SavedFailure& saved,
                     const std::string& stem) {
  constexpr std::size_t listed = 20;
  const Points points = finding.input.points();
  const std::span segments = finding.input.items<Segment>("segments");
  const std::string source =
      (finding.source.starts_with("input ") ? "at " : "in ") + finding.source;
  std::string text =
      fmt::format("{}\nFound {}, and shrunk from {} to {} points{}:\n", finding_of(finding.outcome),
                  source, finding.original_size, points.size(),
                  finding.minimal || !finding.repeatable ? "" : " before time ran out");
  for (std::size_t i = 0; i < points.size() && i < listed; ++i)
    text += fmt::format("  {}: {} {}\n", i, points[i].x, points[i].y);
  for (std::size_t i = 0; i < segments.size() && i < listed; ++i)
    text += fmt::format("  segment from {} to {}\n", segments[i].a, segments[i].b);
  if (!finding.trigger.empty()) text += fmt::format("What sets it off is {}.\n", finding.trigger);
  if (!finding.repeatable)
    text +=
        "It did not fail again in a new process: the cause may be chance, or an earlier input.\n";
  return text + fmt::format("Saved {}, with a bug report in {}.md. Replay with:\n  {}\n",
                            saved.input, stem, saved.replay);
}

/// What was not tried, and under which contract, as the end of a sentence.
std::string remarks_on(const FuzzResult& result, const Selection& module) {
  std::string text;
  if (result.skipped > 0) text += fmt::format("; the module skipped {} more", result.skipped);
  if (result.refused > 0) text += fmt::format("; the module refused {} more", result.refused);
  if (result.known > 0) text += fmt::format("; {} failed in the baseline too", result.known);
  if (!result.guidance.empty()) text += "; guided by coverage, in which " + result.guidance;
  if (const std::string contract = to_string(module.settings.contract); !contract.empty())
    text += "; contract: " + contract;
  return text;
}

std::set<std::string> known_kinds(const std::string& path, const Family& family) {
  std::set<std::string> kinds;
  const std::vector<reports::Cell> cells = read_results(path).cells;
  for (const reports::Cell& cell : cells) {
    if (cell.family == family.name)
      std::ranges::copy(lasting_kinds_of(cell), std::inserter(kinds, kinds.end()));
  }
  if (std::ranges::count(cells, family.name, &reports::Cell::family) == 0)
    throw_input_error(path, "it has no results in the family " + family.name);
  return kinds;
}

}  // namespace

std::string save_findings(std::span<const FuzzFinding> findings, const Limits& limits,
                          const std::string& folder, bool names_kinds, reports::Results& results) {
  make_folder(folder);
  reports::Section section{
      findings.front().module.spec,
      {},
      {{{"Kind", "Inputs", "Smallest", "Finding", "Set off by", "Replay"}, {}}}};
  const std::vector<std::string> stems = file_stems(findings, folder, names_kinds);
  std::string replays;
  std::string text;
  for (std::size_t i = 0; i < stems.size(); ++i) {
    const FuzzFinding& finding = findings[i];
    const SavedFailure saved = save_failure(finding.module, limits, finding.input, finding.outcome,
                                            stems[i], finding.trigger);
    text += (i > 0 ? "\n" : "") + in_words(finding, saved, stems[i]);
    replays += saved.replay + "\n";
    reports::Cell& cell =
        results.cells.emplace_back(make_cell(finding.module, finding.input, 1, finding.outcome));
    cell.dataset = saved.input;
    cell.exact = true;
    section.tables[0].rows.push_back(
        {finding.kind, std::to_string(finding.count), fmt::format("{} points", cell.points),
         finding_of(finding.outcome), finding.trigger.substr(0, finding.trigger.find(':')),
         saved.replay});
    section.images.push_back(saved.picture);
  }
  write_file(folder + "/replay.txt", replays);
  results.sections.push_back(section);
  return text;
}

Reply run_fuzzer(const FuzzRequest& request) {
  FuzzOptions options = request.options;
  const Family& family =
      request.family.empty() ? family_for({request.spec}) : find_family(request.family);
  std::vector modules{select_module(family, request.spec)};
  const std::string earlier = std::filesystem::is_directory(request.baseline)
                                  ? request.baseline + "/results.json"
                                  : request.baseline;
  if (earlier.ends_with(".json") && !is_external(earlier)) {
    options.known = known_kinds(earlier, family);
  } else if (!earlier.empty()) {
    modules.push_back(select_module(family, earlier));
  }
  catch_interrupts();
  const Contract input_terms = agree_contracts(modules, request.contract, options.limits);
  const Selection& module = modules[0];
  if (modules.size() > 1) options.base = modules[1];
  if (options.corpus.empty()) options.corpus = request.folder + "/corpus";
  FuzzResult result;
  if (request.data.empty()) {
    result = fuzz(module, options);
  } else {
    Problem input = read_case(request.data, request.read, modules);
    conform_input(input, input_terms);
    result = shrink_failure(module, std::move(input), options);
  }
  const std::size_t tried = result.cases - result.skipped - result.refused;
  if (result.findings.empty()) {
    const bool untested = tried == 0 && result.refused > 0;
    throw_if_interrupted();
    return {untested ? status::not_measured : status::fine,
            fmt::format("{}: no failure in {}{}\n", untested ? "not tested" : "ok",
                        request.data.empty()
                            ? fmt::format("{} inputs with seed {}", tried, options.seed)
                            : request.data,
                        remarks_on(result, module))};
  }

  std::string folder = request.folder;
  if (std::error_code ignored;
      std::filesystem::equivalent(folder + "/results.json", earlier, ignored)) {
    folder += "/regressed";
    add_note("the baseline is kept, or the next run would accept these failures");
  }
  reports::Results results = new_results("Fuzzing", request.command);
  std::string text =
      save_findings(result.findings, options.limits, folder, options.keep_going, results);
  results.failed = true;
  results.verdict = fmt::format("Kinds of failure: {}, in {} inputs{}.", result.findings.size(),
                                tried, remarks_on(result, module));

  if (options.keep_going) text += fmt::format("\n{}\n", results.verdict);
  return {status::wrong, text, publish(results, folder).page};
}

}  // namespace tinbench
