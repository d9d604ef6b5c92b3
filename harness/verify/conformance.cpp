#include "harness/verify/conformance.hpp"

#include <filesystem>
#include <set>

#include "datasets/read.hpp"
#include "harness/compare/compare.hpp"
#include "harness/results/case_file.hpp"
#include "harness/results/summary.hpp"
#include "harness/verify/examine.hpp"
#include "harness/verify/explain.hpp"
#include "harness/verify/failure.hpp"
#include "harness/verify/ratchet.hpp"
#include "platform/notes.hpp"
#include "platform/progress.hpp"
#include "reports/report.hpp"
#include "terrain/reporting/new_results.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench {
namespace {

namespace fs = std::filesystem;
using reports::Status;

class Scorecard {
 public:
  explicit Scorecard(const ScorecardRequest& request)
      : request_(request),
        family_(request.family.empty() ? family_for(request.specs) : find_family(request.family)),
        modules_(select_modules(family_, request.specs)),
        input_terms_(agree_contracts(modules_, request.contract, request.limits)) {
    if (request.data.empty()) cases_ = family_.cases.hard();
    for (const std::string& source : expand_case_folders(request.data))
      cases_.push_back(read_case(source, request.read, modules_));
  }

  reports::Results run() && {
    for (const Selection& module : modules_) score(module);
    return std::move(results_);
  }

 private:
  void score(const Selection& module) {
    const int threads = std::max(module.threads, 1);
    Worker worker(module, threads, request_.limits);
    reports::Section section{
        module.spec, {}, {{{"Case", "Points", "Result", "Finding, or what makes it hard"}, {}}}};
    std::map<Status, std::size_t> counts;
    std::vector<CaseRecord> records;
    std::optional<std::pair<double, std::string>> least_covered;
    for (const Problem& original : cases_) {
      progress_.show(static_cast<double>(results_.cells.size()) /
                         static_cast<double>(modules_.size() * cases_.size()),
                     original.name);
      Problem data = original;
      conform_input(data, input_terms_);
      const Outcome outcome = examine(worker, data, Worker::Mode::check);
      reports::Cell& cell = results_.cells.emplace_back(make_cell(module, data, threads, outcome));
      cell.exact = true;
      if (const double share = cell.metric(hull_covered_key);
          share < 1 && (!least_covered || share < least_covered->first))
        least_covered = {share, data.name};
      ++counts[cell.status];
      records.push_back(
          {&original, outcome.failed(),
           request_.explains ? output_terms_for(module, data, outcome) : std::nullopt});
      section.tables[0].rows.push_back(
          {data.name, std::to_string(cell.points), name_of(cell.status),
           cell.detail.empty() && !data.notes.empty() ? data.notes[0] : cell.detail});
      if (!request_.folder.empty()) save_case(module, data, outcome, section);
    }
    const std::size_t tried = cases_.size() - counts[Status::skipped];
    const bool fails = std::ranges::count(records, true, &CaseRecord::failed) > 0;
    results_.failed = results_.failed || fails;
    results_.verdict += fmt::format(
        "{}{} passes {} of {} cases{}.", results_.verdict.empty() ? "" : "\n", module.spec,
        counts[Status::ok], tried,
        counts[Status::refused] > 0 ? fmt::format(", and refuses {}", counts[Status::refused])
                                    : "");
    if (counts[Status::skipped] > 0)
      results_.verdict += fmt::format(" It skips {} more.", counts[Status::skipped]);
    if (least_covered)
      results_.verdict += fmt::format("\nIt covers as little as {} of the hull, in {}.",
                                      format_share(least_covered->first), least_covered->second);
    // With a baseline the failures are known, and each explanation would cost further runs.
    if (fails && request_.baseline.empty() && request_.explains &&
        family_.is(Family::takes_allowances))
      results_.verdict += "\n" + explain_failures(module, request_.limits, records);
    results_.sections.push_back(section);
  }

  /// Writes a failing case's input, picture and replay command, and clears those of an earlier run.
  void save_case(const Selection& module, const Problem& data, const Outcome& outcome,
                 reports::Section& section) {
    constexpr std::size_t most_pictures = 24;
    std::string name = slug_of(fs::path(data.name).stem().string());
    if (modules_.size() > 1) name = slug_of(module.spec) + "-" + name;
    names_.insert(name);
    if (names_.count(name) > 1) name += fmt::format("-{}", names_.count(name));
    const std::string stem = request_.folder + "/failures/" + name;
    std::error_code ignored;
    std::vector<const char*> extensions{".replay.txt"};
    extensions.insert(extensions.end(), failure_suffixes.begin(), failure_suffixes.end());
    extensions.insert(extensions.end(), case_extensions.begin(), case_extensions.end());
    for (const char* extension : extensions) {
      if (!fs::equivalent(stem + extension, data.name, ignored))
        fs::remove(stem + extension, ignored);
    }
    if (!outcome.failed()) return;
    make_folder(request_.folder + "/failures");
    const SavedFailure saved = save_failure(module, request_.limits, data, outcome, stem);
    write_file(stem + ".replay.txt", saved.replay + "\n");
    if (section.paragraphs.empty())
      section.paragraphs = {
          "Each failing case is in the folder failures, with its picture, a bug report, and a "
          "command that replays it, such as: " +
          saved.replay};
    if (section.images.size() < most_pictures) section.images.push_back(saved.picture);
  }

  const ScorecardRequest& request_;
  const Family& family_;
  std::vector<Selection> modules_;
  Contract input_terms_;
  std::vector<Problem> cases_;
  std::multiset<std::string> names_;
  Progress progress_;
  reports::Results results_ = new_results("Conformance", request_.command);
};

}  // namespace

reports::Results score_modules(const ScorecardRequest& request) { return Scorecard(request).run(); }

void take_from_saved_run(ScorecardRequest& request) {
  if (request.data.size() != 1 || !fs::is_regular_file(request.data[0] + "/results.json")) return;
  const std::vector<reports::Cell> cells = read_results(request.data[0] + "/results.json").cells;
  const auto failed = std::ranges::find_if(
      cells.rbegin(), cells.rend(), [](const reports::Cell& c) { return is_fault(c.status); });
  if (failed == cells.rend()) return;
  if (request.family.empty()) request.family = failed->family;
  if (terms_of(request.contract).empty() && !failed->contract.empty()) {
    request.contract = parse_contract(failed->contract);
    add_note("as in that run, the contract is " + failed->contract);
  }
  if (!request.specs.empty()) return;
  request.specs = {failed->algorithm};
  add_note("as in that run, the module is " + failed->algorithm);
}

Reply run_scorecard(const ScorecardRequest& request) {
  std::optional<reports::Results> baseline;
  const std::string baseline_path =
      fs::is_directory(request.baseline) ? request.baseline + "/results.json" : request.baseline;
  if (!request.baseline.empty()) baseline = read_results(baseline_path);
  if (!request.folder.empty()) make_folder(request.folder);
  catch_interrupts();
  reports::Results results = score_modules(request);
  if (baseline) apply_ratchet(*baseline, results);

  std::string folder = request.folder;
  if (std::error_code ignored; baseline && results.failed &&
                               fs::equivalent(folder + "/results.json", baseline_path, ignored)) {
    folder += "/regressed";
    add_note("the baseline is kept, or the next run would accept these failures");
  }
  Reply reply = folder.empty() ? Reply{.text = reports::to_terminal(reports::make_report(results))}
                               : publish(results, folder);
  if (request.json) reply.text = reports::to_json(results);
  const auto count = [&](Status status) {
    return std::ranges::count(results.cells, status, &reports::Cell::status);
  };
  const bool untested = !results.failed && count(Status::ok) == 0 && count(Status::refused) > 0;
  reply.status = untested ? status::not_measured : exit_status(results);
  return reply;
}

}  // namespace tinbench
