#include "harness/bisect/bisect.hpp"

#include "datasets/text/strings.hpp"
#include "harness/bisect/search.hpp"
#include "harness/results/history.hpp"
#include "harness/results/summary.hpp"
#include "harness/twin/correctness.hpp"
#include "platform/notes.hpp"
#include "reports/report.hpp"
#include "reports/text.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench::bisect {
namespace {

using twin::Commit;

struct Conclusion {
  reports::Results results;
  std::string last_line;
  int status;
};

std::string in_full(const Commit& commit) {
  return fmt::format("{} ({})", commit.hash, commit.subject);
}

std::string naming(const Finding& finding) {
  const bool is_wrong = finding.kind == Symptom::Kind::wrong;
  std::string line;
  if (finding.is_confirmed)
    line = fmt::format("First {} commit: ", is_wrong ? "wrong" : "slower");
  else if (is_wrong)
    line = "The fault comes and goes, so this is only a guess at the first wrong commit: ";
  else
    line = fmt::format(
        "No one commit is slower by the threshold, so `twin --range` would show drift. {} at ",
        finding.kind == Symptom::Kind::slower ? "Half of it has come" : "It passes the limit");
  line += in_full(finding.culprit);
  if (finding.untested.empty()) return line;
  std::vector<std::string> hashes;
  for (const Commit& commit : finding.untested) hashes.push_back(commit.short_hash());
  return fmt::format("{}, or one just before it that could not be tested: {}", line,
                     join(hashes, ", "));
}

Conclusion without_symptom(const reports::Results& ends, const Commit& good, const Commit& bad,
                           const twin::Request& request) {
  if (ends.twin.count(reports::Change::known) > 0 && !request.options.only_new)
    return {ends, "It is wrong already at the good end: " + in_full(good), status::wrong};
  const bool is_unsure = ends.twin.count(reports::Change::inconclusive) +
                             ends.twin.count(reports::Change::not_measured) >
                         0;
  return {ends,
          fmt::format("No difference {}: {} is not {}slower than {}, or wrong.",
                      is_unsure ? "was shown" : "found", bad.short_hash(),
                      is_unsure ? "surely " : "", good.short_hash()),
          exit_status(ends, request.strict)};
}

Conclusion search_between(const Commit& good, const Commit& bad, const twin::Request& request,
                          Journal& journal) {
  twin::Options options = request.options;
  options.only_new = true;  // A fault that the good end has too is no commit's doing.
  options.failures_folder = request.folder + "/failures";
  // Saved cases are what is followed, unless more is asked for.
  if (options.data.empty() && !options.verifies && options.modules.size() < 2)
    options.only_cases = names_of_saved_cases(options);
  twin::Options of_ends = options;
  of_ends.failures_folder.clear();
  of_ends.explains = false;
  const reports::Results ends = journal.run_or_throw(good, bad, of_ends);
  const std::optional<Symptom> symptom = Symptom::of(ends.twin);
  if (!symptom) return without_symptom(ends, good, bad, request);

  Search search(journal, options, request.build.repository);
  search.note(good, bad, ends, "bad");
  const Finding finding = search.find(good, bad, *symptom);
  Conclusion conclusion{finding.is_confirmed ? finding.against_parent : ends, naming(finding),
                        finding.kind == Symptom::Kind::wrong ? status::wrong : status::slower};
  conclusion.results.sections.push_back(
      {.title = "The search", .tables = {search.steps()}, .is_detail = true});
  return conclusion;
}

}  // namespace

Reply run(const twin::Request& request, const std::vector<std::string>& settings) {
  make_folder(request.folder);
  catch_interrupts();
  const std::string& repository = request.build.repository;
  const Commit bad = twin::find_commit(request.head, repository);
  const Commit good = start_of_line(twin::find_commit(request.base, repository), bad, repository);
  Journal journal(request, join({good.hash, bad.hash, join(settings, "\n")}, "\n"));
  try {
    auto [results, last_line, result] = search_between(good, bad, request, journal);
    results.verdict = last_line;
    results.command = request.command;
    add_note("wrote " + publish(results, request.folder).page);
    if (!request.history.empty()) append_to_history(request.history, results);
    journal.discard();
    results.verdict.clear();
    return {result,
            to_terminal(reports::make_report(results)) + reports::printable(last_line) + "\n"};
  } catch (const Interrupted&) {
    add_note("interrupted; the same command goes on from here");
    return {status::not_measured};
  }
}

}  // namespace tinbench::bisect
