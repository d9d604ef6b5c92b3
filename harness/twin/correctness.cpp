#include "harness/twin/correctness.hpp"

#include "harness/results/case_file.hpp"
#include "harness/verify/failure.hpp"
#include "harness/verify/fuzz_report.hpp"
#include "platform/notes.hpp"

namespace tinbench::twin {
namespace {

class Checker {
 public:
  Checker(const Options& options, std::span<const Selection> pair, const Contract& input_terms,
          std::string prefix)
      : options_(options), pair_(pair), input_terms_(input_terms), prefix_(std::move(prefix)) {}

  void run(std::vector<reports::Pairing>& pairings, std::vector<FuzzFinding>& findings) const {
    // Shrinking a long list of failures would take longer than a pull request should wait.
    constexpr std::size_t most_shrunk = 4;
    const auto check = [&](const std::string& name, const auto& work) {
      if (!options_.only_cases.empty() &&
          std::ranges::count(options_.only_cases, prefix_ + name) == 0)
        return;
      FuzzOptions how{
          .seconds = findings.size() < most_shrunk && !options_.failures_folder.empty() ? 8.0 : 0,
          .keep_going = true,
          .limits = options_.limits,
          .base = pair_[0]};
      how.limits.seconds = std::min(how.limits.seconds, 5.0);
      FuzzResult result = work(how);
      throw_if_interrupted();
      pairings.push_back(pairing_for(prefix_ + name, result));
      for (FuzzFinding& finding : result.findings) {
        if (std::ranges::count(findings, finding.kind, &FuzzFinding::kind) == 0)
          findings.push_back(std::move(finding));
      }
    };
    for (const std::string& file : expand_case_folders(options_.saved_cases))
      check(file, [&](FuzzOptions how) {
        how.limits = options_.limits;
        return try_all({read_case(file, options_.load.read, pair_)}, how);
      });
    if (!options_.verifies) return;
    check("the scorecard",
          [&](const FuzzOptions& how) { return try_all(pair_[1].family->cases.hard(), how); });
    if (!findings.empty()) return;
    check("the search", [&](FuzzOptions how) {
      how.seconds = options_.search_seconds;
      how.keep_going = false;
      return fuzz(pair_[1], how);
    });
  }

 private:
  [[nodiscard]] FuzzResult try_all(std::vector<Problem> inputs, const FuzzOptions& how) const {
    for (Problem& input : inputs) conform_input(input, input_terms_);
    return shrink_failures(pair_[1], inputs, how);
  }

  /// Takes out any finding that did not happen again, which no commit can be blamed for.
  static reports::Pairing pairing_for(const std::string& name, FuzzResult& result) {
    const std::size_t unrepeatable =
        std::erase_if(result.findings, [](const FuzzFinding& f) { return !f.repeatable; });
    reports::Pairing pairing{
        name, result.findings.empty() ? reports::Change::passed : reports::Change::wrong};
    for (const FuzzFinding& finding : result.findings)
      pairing.add_remark(fmt::format("on {}, {}", finding.source, finding_of(finding.outcome)));
    if (result.findings.empty() && result.cases > 1)
      pairing.add_remark(fmt::format("{} inputs", result.cases));
    if (result.known == result.cases) pairing.verdict = reports::Change::known;
    if (result.refused + result.skipped == result.cases)
      pairing.verdict = reports::Change::not_measured;
    for (const auto& [count, what] : {std::pair(result.known, "failing on both sides"),
                                      {result.refused, "refused by the head"},
                                      {result.skipped, "skipped"},
                                      {unrepeatable, "failing once, and not again"}}) {
      if (count > 0) pairing.add_remark(fmt::format("{} {}", count, what));
    }
    return pairing;
  }

  const Options& options_;
  std::span<const Selection> pair_;
  Contract input_terms_;
  std::string prefix_;
};

}  // namespace

std::vector<reports::Pairing> check_correctness(const std::array<Side, 2>& sides,
                                                const Options& options, reports::Results& results) {
  if (!options.verifies && options.saved_cases.empty()) return {};
  if (std::ranges::any_of(sides, [](const Side& s) {
        return s.kind == Side::Kind::benchmark || s.kind == Side::Kind::command;
      })) {
    warn_ignored("--verify or --cases", "these programs take no input from tinbench");
    return {};
  }
  const ModulePairs modules = pair_modules(sides, options);
  std::vector<reports::Pairing> pairings;
  std::vector<FuzzFinding> findings;
  for (std::size_t m = 0; m < modules.pairs.size(); m += 2)
    Checker(options, std::span(modules.pairs).subspan(m, 2), modules.input_terms,
            modules.pairs.size() > 2 ? modules.pairs[m + 1].spec + " on " : "")
        .run(pairings, findings);
  if (findings.empty() || options.failures_folder.empty()) return pairings;
  add_note(save_findings(findings, options.limits, options.failures_folder, true, results));
  results.sections.back().title = "New failures, shrunk";
  return pairings;
}

std::vector<std::string> names_of_saved_cases(const Options& options) {
  return expand_case_folders(options.saved_cases);
}

}  // namespace tinbench::twin
