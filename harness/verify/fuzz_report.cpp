#include "harness/verify/fuzz_report.hpp"

#include <set>

#include "harness/compare/compare.hpp"
#include "harness/verify/case_file.hpp"
#include "harness/verify/failure.hpp"
#include "platform/exit_status.hpp"
#include "terrain/reporting/new_results.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench {
namespace {

/// "failure", or with --keep-going a different name for each kind.
std::vector<std::string> file_stems(const FuzzRequest& request, const FuzzResult& result) {
  std::vector<std::string> stems;
  std::multiset<std::string> taken;
  for (const FuzzFinding& finding : result.findings) {
    const std::size_t signal = finding.kind.find("SIG");
    const std::string name =
        slug_of(signal == std::string::npos
                    ? finding.kind
                    : finding.kind.substr(signal, finding.kind.find(' ', signal) - signal));
    taken.insert(name);
    std::string stem = request.folder + "/failure";
    if (request.options.keep_going)
      stem += "-" + name + (taken.count(name) > 1 ? fmt::format("-{}", taken.count(name)) : "");
    stems.push_back(stem);
  }
  return stems;
}

std::string in_words(const FuzzRequest& request, const FuzzFinding& finding,
                     const SavedFailure& saved, const std::string& stem) {
  constexpr std::size_t listed = 20;
  const Points points = finding.input.points();
  const std::span segments = finding.input.items<Segment>("segments");
  const std::string source =
      request.data.empty()
          ? fmt::format("at input {} of seed {}", finding.first_case, request.options.seed)
          : "in " + request.data;
  std::string text =
      fmt::format("{}\nFound {}, and shrunk from {} to {} points{}:\n", finding_of(finding.outcome),
                  source, finding.original_size, points.size(),
                  finding.minimal || !finding.repeatable ? "" : " before time ran out");
  for (std::size_t i = 0; i < points.size() && i < listed; ++i)
    text += fmt::format("  {}: {} {}\n", i, points[i].x, points[i].y);
  for (std::size_t i = 0; i < segments.size() && i < listed; ++i)
    text += fmt::format("  segment from {} to {}\n", segments[i].a, segments[i].b);
  if (!finding.repeatable)
    text +=
        "It did not fail again in a new process: the cause may be chance, or an earlier input.\n";
  return text +
         fmt::format("Saved {} and {}.svg. Replay with:\n  {}\n", saved.input, stem, saved.replay);
}

/// What was not tried, and under which contract, as the end of a sentence.
std::string remarks_on(const FuzzResult& result, const Selection& module) {
  std::string text;
  if (result.skipped > 0) text += fmt::format("; the module skipped {} more", result.skipped);
  if (result.refused > 0) text += fmt::format("; the module refused {} more", result.refused);
  if (const std::string contract = to_string(module.settings.contract); !contract.empty())
    text += "; contract: " + contract;
  return text;
}

}  // namespace

Reply run_fuzzer(const FuzzRequest& request) {
  const FuzzOptions& options = request.options;
  const Family& family =
      request.family.empty() ? family_for({request.spec}) : find_family(request.family);
  std::array modules{select_module(family, request.spec)};
  catch_interrupts();
  const Contract input_terms = agree_contracts(modules, request.contract, options.limits);
  const Selection& module = modules[0];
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

  make_folder(request.folder);
  reports::Results results = new_results("Fuzzing", request.command);
  reports::Section section{
      module.spec, {}, {{{"Kind", "Inputs", "Smallest", "Finding", "Replay"}, {}}}};
  const std::vector<std::string> stems = file_stems(request, result);
  std::string replays;
  std::string text;
  for (std::size_t i = 0; i < stems.size(); ++i) {
    const FuzzFinding& finding = result.findings[i];
    const SavedFailure saved =
        save_failure(finding.module, options.limits, finding.input, finding.outcome, stems[i]);
    text += (i > 0 ? "\n" : "") + in_words(request, finding, saved, stems[i]);
    replays += saved.replay + "\n";
    reports::Cell& cell =
        results.cells.emplace_back(make_cell(finding.module, finding.input, 1, finding.outcome));
    cell.dataset = saved.input;
    cell.exact = true;
    section.tables[0].rows.push_back({finding.kind, std::to_string(finding.count),
                                      fmt::format("{} points", cell.points),
                                      finding_of(finding.outcome), saved.replay});
    section.images.push_back(saved.picture);
  }
  write_file(request.folder + "/replay.txt", replays);
  results.failed = true;
  results.verdict = fmt::format("Kinds of failure: {}, in {} inputs{}.", stems.size(), tried,
                                remarks_on(result, module));
  results.sections = {section};
  if (options.keep_going) text += fmt::format("\n{}\n", results.verdict);
  return {status::wrong, text, publish(results, request.folder).page};
}

}  // namespace tinbench
