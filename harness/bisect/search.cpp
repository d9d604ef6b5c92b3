#include "harness/bisect/search.hpp"

#include "harness/statistics/culprit_search.hpp"
#include "platform/notes.hpp"
#include "reports/text.hpp"

namespace tinbench::bisect {

using twin::Commit;

void Search::note(const Commit& base, const Commit& head, const reports::Results& run,
                  const std::string& outcome) {
  std::size_t blocks = 0;
  double ratio = reports::missing;
  for (const reports::Pairing& pairing : run.twin.cases) {
    blocks += pairing.base_seconds.size();
    ratio = std::fmax(ratio, pairing.ratio.value);
  }
  const std::string change = blocks > 0 ? reports::format_change(ratio) : "";
  steps_.rows.push_back({head.short_hash(), reports::shorten(head.subject, 40), base.short_hash(),
                         blocks > 0 ? std::to_string(blocks) : "", change, outcome});
  // The cause of a failed build, or of a failed case.
  const std::string cause = run.twin.cases.empty() ? run.verdict : run.twin.cases[0].detail;
  add_note(fmt::format("{} against {}: {}{}{}", head.short_hash(), base.short_hash(), outcome,
                       change.empty() ? "" : ", " + change,
                       outcome == "skipped" ? ": " + cause : ""));
}

Finding Search::find_on_line(const Commit& good, const Commit& bad, const Symptom& symptom) {
  constexpr int attempts = 3;
  constexpr double strength = 6.5;  // Odds of about 700 to 1.
  const std::vector<Commit> line = line_of_commits(good, bad, repository_);
  // A commit that sits halfway gives no evidence, however often it is tested.
  const auto most_probes = static_cast<std::size_t>(4 * std::log2(line.size() + 1)) + 4;
  CulpritSearch search(line.size());
  Finding finding{symptom.kind()};
  for (int attempt = 1; attempt <= attempts && !finding.is_confirmed; ++attempt) {
    if (attempt > 1) search.doubt();
    const twin::Options options = symptom.probe_options(options_, attempt * strength);
    for (std::size_t probes = 0; probes < most_probes;) {
      const std::optional<std::size_t> next = search.next();
      if (!next) break;
      const reports::Results probe = journal_.run(good, line[*next], options);
      const std::optional<double> evidence = symptom.evidence(probe.twin);
      evidence ? search.add(*next, *evidence) : search.skip(*next);
      probes += evidence ? 1 : 0;
      note(good, line[*next], probe, !evidence ? "skipped" : (*evidence > 0 ? "bad" : "good"));
    }

    const std::size_t culprit = search.culprit();
    if (line[culprit].hash == finding.culprit.hash) break;
    const std::optional<std::size_t> before = search.tested_before(culprit);
    finding.culprit = line[culprit];
    finding.parent = before ? line[*before] : good;
    finding.untested.assign(line.begin() + static_cast<std::ptrdiff_t>(before ? *before + 1 : 0),
                            line.begin() + static_cast<std::ptrdiff_t>(culprit));
    finding.against_parent =
        journal_.run(finding.parent, finding.culprit, symptom.confirming_options(options_));
    finding.is_confirmed = symptom.is_confirmed_by(finding.against_parent.twin);
    note(finding.parent, finding.culprit, finding.against_parent,
         finding.is_confirmed ? "confirmed" : "not confirmed");
  }
  return finding;
}

std::optional<Finding> Search::find_if_shown(const Commit& good, const Commit& bad,
                                             Symptom::Kind kind) {
  if (good.hash == bad.hash) return std::nullopt;
  twin::Options options = options_;
  options.explains = false;
  options.is_timed = kind == Symptom::Kind::slower;
  const reports::Results ends = journal_.run(good, bad, options);
  const std::optional<Symptom> symptom = Symptom::of(ends.twin);
  const bool is_shown = symptom && symptom->kind() == kind;
  note(good, bad, ends, ends.twin.cases.empty() ? "skipped" : (is_shown ? "bad" : "good"));
  return is_shown ? std::optional(find(good, bad, *symptom)) : std::nullopt;
}

Finding Search::find(const Commit& good, const Commit& bad, const Symptom& symptom) {
  Finding finding = find_on_line(good, bad, symptom);
  // A probe for time asks whether half of the slowdown has come, and only in one case.
  if (finding.is_confirmed && finding.kind == Symptom::Kind::slower) {
    const std::optional<Finding> earlier = find_if_shown(good, finding.parent, finding.kind);
    if (earlier && earlier->is_confirmed) return *earlier;
  }
  if (!finding.is_confirmed || !finding.untested.empty()) return finding;
  for (const std::string& branch : finding.culprit.parents) {
    const std::string fork = twin::merge_base(finding.parent.hash, branch, repository_);
    if (branch == finding.parent.hash || fork.empty()) continue;
    const std::optional<Finding> inner = find_if_shown(
        twin::find_commit(fork, repository_), twin::find_commit(branch, repository_), finding.kind);
    if (inner && inner->is_confirmed) return *inner;
  }
  return finding;
}

}  // namespace tinbench::bisect
