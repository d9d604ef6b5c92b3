#include "harness/verify/fuzz_report.hpp"

#include <set>

#include "harness/compare/compare.hpp"
#include "harness/process/exit_status.hpp"
#include "harness/results/files.hpp"
#include "harness/results/machine.hpp"
#include "harness/verify/failure.hpp"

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

void print_finding(const FuzzRequest& request, const FuzzFinding& finding,
                   const SavedFailure& saved, const std::string& stem) {
  constexpr std::size_t listed = 20;
  const Dataset& input = finding.input;
  const std::string source =
      request.data.empty()
          ? fmt::format("at input {} of seed {}", finding.first_case, request.options.seed)
          : "in " + request.data;
  fmt::print("{}\nFound {}, and shrunk from {} to {} points{}:\n", finding_of(finding.outcome),
             source, finding.original_size, input.points.size(),
             finding.minimal || !finding.repeatable ? "" : " before time ran out");
  for (std::size_t i = 0; i < input.points.size() && i < listed; ++i)
    fmt::print("  {}: {} {}\n", i, input.points[i].x, input.points[i].y);
  for (std::size_t i = 0; i < input.segments.size() && i < listed; ++i)
    fmt::print("  segment from {} to {}\n", input.segments[i].a, input.segments[i].b);
  if (!finding.repeatable)
    fmt::print(
        "It did not fail again in a new process: the cause may be chance, or an earlier input.\n");
  fmt::print("Saved {} and {}.svg. Replay with:\n  {}\n", saved.input, stem, saved.replay);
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

int run_fuzzer(const FuzzRequest& request) {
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
    Dataset input = read_case(request.data, request.read, modules);
    conform_input(input, input_terms);
    result = shrink_failure(module, std::move(input), options);
  }
  const std::size_t tried = result.cases - result.skipped - result.refused;
  if (result.findings.empty()) {
    const bool untested = tried == 0 && result.refused > 0;
    fmt::print("{}: no failure in {}{}\n", untested ? "not tested" : "ok",
               request.data.empty() ? fmt::format("{} inputs with seed {}", tried, options.seed)
                                    : request.data,
               remarks_on(result, module));
    throw_if_interrupted();
    return untested ? status::not_measured : status::fine;
  }

  make_folder(request.folder);
  reports::Results results = new_results("Fuzzing", request.command);
  reports::Section section{
      module.spec, {}, {{{"Kind", "Inputs", "Smallest", "Finding", "Replay"}, {}}}};
  const std::vector<std::string> stems = file_stems(request, result);
  std::string replays;
  for (std::size_t i = 0; i < stems.size(); ++i) {
    const FuzzFinding& finding = result.findings[i];
    const SavedFailure saved =
        save_failure(module, options.limits, finding.input, finding.outcome, stems[i]);
    if (i > 0) fmt::print("\n");
    print_finding(request, finding, saved, stems[i]);
    replays += saved.replay + "\n";
    reports::Cell& cell =
        results.cells.emplace_back(make_cell(module, finding.input, 1, finding.outcome));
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
  if (options.keep_going) fmt::print("\n{}\n", results.verdict);
  publish(results, request.folder, false);
  return status::wrong;
}

}  // namespace tinbench
