#include "algorithms/core/errors.hpp"
#include "datasets/io/input.hpp"
#include "harness/results/history.hpp"
#include "harness/results/summary.hpp"
#include "harness/twin/gate.hpp"
#include "harness/twin/recording.hpp"
#include "platform/notes.hpp"
#include "reports/report.hpp"
#include "reports/text.hpp"
#include "terrain/reporting/new_results.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench::twin {
namespace {

/// As in git, an end that is left out is HEAD.
std::array<Commit, 2> ends_of(const std::string& range, const std::string& repository) {
  const std::size_t dots = range.find("..");
  if (dots == std::string::npos || range.find("...") != std::string::npos)
    throw InputError(fmt::format("--range: '{}' is not of the form A..B", range));
  const auto find = [&](const std::string& name) {
    return find_commit(name.empty() ? "HEAD" : name, repository);
  };
  const Commit first = find(range.substr(0, dots));
  const Commit last = find(range.substr(dots + 2));
  return {start_of_line(first, last, repository), last};
}

/// Every nth commit, and the last.
std::vector<Commit> every_nth(const std::vector<Commit>& line, std::size_t every) {
  std::vector<Commit> chosen;
  for (std::size_t i = 1; i <= line.size(); ++i) {
    if (i % every == 0 || i == line.size()) chosen.push_back(line[i - 1]);
  }
  return chosen;
}

class RangeRun {
 public:
  RangeRun(const Request& request, Side base)
      : request_(request),
        options_(request.options),
        base_(std::move(base)),
        history_(request.history.empty() ? request.folder + "/history.jsonl" : request.history) {
    // A verdict is not enough for a trend: each point needs an interval that shows a step.
    options_.has_enough = [margin = 1 + options_.threshold](
                              const SequentialTest::Decision& decision, std::span<const double>) {
      return decision.ratio.high <= decision.ratio.low * margin;
    };
    std::error_code missing;
    if (!request.build.rebuild && std::filesystem::file_size(history_, missing) > 0 && !missing)
      earlier_ = read_history(history_);
  }

  /// Throws for a fault in the options or the data, which would otherwise skip every commit.
  void check_options() {
    reports::Results unused;
    if (options_.instruction_threshold) require_instruction_counts();
    // With -a, a base that is a module is only a match for a build.
    if (base_.kind != Side::Kind::module || options_.modules.empty())
      make_cases({base_, base_}, options_, cache_, unused);
    if (!File(std::fopen(history_.c_str(), "ae"), std::fclose))
      throw_input_error(history_, "cannot write it: " + system_error_text());
  }

  void add(const Commit& commit) {
    const auto earlier = std::ranges::find_if(earlier_, [&](const reports::Results& entry) {
      return entry.command == request_.command && entry.twin.base_id == base_.id &&
             entry.twin.head_id == commit.hash;
    });
    if (earlier != earlier_.end()) {
      add_note(commit.short_hash() + " is in the history already");
      runs_.push_back(*earlier);
      return;
    }
    try {
      measure(commit);
    } catch (const ChildFailure& error) {
      skip(commit, error.what());
    } catch (const SetupError& error) {
      skip(commit, error.what());
    } catch (const InputError& error) {
      skip(commit, error.what());
    }
  }

  [[nodiscard]] Reply publish_trend(bool was_interrupted) const {
    reports::Document page = reports::make_trend_report(runs_);
    page.subtitle = "Each commit is timed against " + base_.label + ".";
    if (!skipped_.rows.empty()) {
      page.add(reports::Document::Heading{"Skipped commits"}, true);
      page.add(skipped_, true);
    }
    if (was_interrupted)
      page.verdict.emplace_back("The run was interrupted. The same command goes on from here.");
    const auto count = [&](int wanted) {
      return std::ranges::count(runs_, wanted, [&](const reports::Results& run) {
        return exit_status(run, request_.strict);
      });
    };
    page.verdict.insert(page.verdict.begin(),
                        fmt::format("Of {} commits measured, {} are slower and {} wrong.",
                                    runs_.size(), count(status::slower), count(status::wrong)));
    page.failed = count(status::wrong) + count(status::slower) > 0;

    for (const int worst : {status::wrong, status::slower, status::not_measured}) {
      if (count(worst) > 0) return write_document(page, request_.folder, worst);
    }
    const bool has_gaps = request_.strict && !skipped_.rows.empty();
    return write_document(
        page, request_.folder,
        was_interrupted || runs_.empty() || has_gaps ? status::not_measured : status::fine);
  }

 private:
  void measure(const Commit& commit) {
    const Side head = side_of(commit, request_.build);
    reports::Results results = new_results("Twin test", request_.command);
    run(base_, head, options_, cache_, results);
    if (results.interrupted) throw Interrupted();
    for (const reports::Pairing& pairing : results.twin.cases)
      add_note(fmt::format("{}: {}: {} {}", commit.short_hash(), pairing.name,
                           name_of(pairing.verdict),
                           reports::format_interval(pairing.ratio, reports::format_change)));
    add_note("wrote " + publish(results, request_.folder + "/" + commit.short_hash()).page);
    append_to_history(history_, results);
    runs_.push_back(results);
  }

  void skip(const Commit& commit, const std::string& cause) {
    add_note(fmt::format("skipping {}: {}", commit.short_hash(), cause));
    skipped_.rows.push_back({commit.short_hash(), commit.subject, cause});
  }

  const Request& request_;
  Options options_;
  Side base_;
  std::string history_;
  DataCache cache_;
  std::vector<reports::Results> earlier_;
  std::vector<reports::Results> runs_;
  reports::Table skipped_{{"Commit", "Subject", "Cause"}, {}};
};

}  // namespace

Reply measure_range(const Request& request, const std::string& range, std::size_t every) {
  make_folder(request.folder);
  catch_interrupts();
  const std::string& repository = request.build.repository;
  const auto [first, last] = ends_of(range, repository);
  const Side base = request.base.empty() ? side_of(first, request.build)
                                         : resolve_side(request.base, request.build);
  RangeRun runs(request, base);
  bool was_interrupted = false;
  try {
    runs.check_options();
    for (const Commit& commit : every_nth(line_of_commits(first, last, repository), every))
      runs.add(commit);
  } catch (const Interrupted&) {
    was_interrupted = true;
  }
  return runs.publish_trend(was_interrupted);
}

}  // namespace tinbench::twin
