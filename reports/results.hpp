#pragma once

// What results.json holds. A report is made from this alone; docs/results.md describes each field.

#include <algorithm>
#include <cstdint>
#include <map>
#include <string_view>

#include "reports/exhibits.hpp"

namespace tinbench::reports {

inline constexpr int results_format = 1;

enum class Status { ok, wrong, crashed, timeout, skipped, refused };
std::string name_of(Status status);

/// Whether the module is at fault. One that skips or refuses an input is not.
inline bool is_fault(Status status) {
  return status == Status::wrong || status == Status::crashed || status == Status::timeout;
}

/// A median time, and its speed relative to the fastest peer in the same measure.
struct Timing {
  Interval median;
  Interval speed;  ///< Above 1 is faster.
  std::string reference;
  int reference_threads = 0;  ///< 0 if they equal the cell's own.
};

/// One module on one dataset.
struct Cell {
  std::string family;
  std::string algorithm;
  std::string dataset;
  std::uint64_t points = 0;
  int threads = 1;
  Status status = Status::ok;
  std::vector<double> seconds;  ///< Every sample, by round. Empty unless the status is ok.
  std::uint64_t peak_bytes = 0;

  bool exact = true;   ///< False for a module that is allowed to be wrong.
  std::string detail;  ///< The cause of a status other than ok, or a remark.
  std::string clock;   ///< Who timed it, if not the harness.
  std::vector<std::string> violations;
  std::map<std::string, double> metrics;
  std::map<std::string, std::string> agreement;  ///< How its triangles compare with each peer's.
  Interval median;
  Interval speed;  ///< Relative to `reference`; above 1 is faster.
  std::string reference;
  std::map<std::string, std::string> machine;  ///< Where it ran, if on a cluster.
  std::string contract;  ///< The terms that it was judged by; empty is the full, exact promise.
  bool known = false;    ///< It fails, but did not pass in the baseline either.
  int reference_threads = 0;  ///< The threads of `reference`; 0 if they equal the cell's own.
  // For a job that answers queries, by round: from the points to the first query, and from there
  // on.
  std::vector<double> setup_seconds;
  std::vector<double> query_seconds;
  std::map<std::string, Timing> parts;  ///< Those two summarised as "setup", "queries" and "total".
  /// If the experiment was repeated over seeds: each metric and "peak_bytes", by seed.
  std::map<std::string, std::vector<double>> draws;
  std::vector<double> cpu_seconds;  ///< Processor time for each of `seconds`, if it is known.
  /// Only cells of one run took turns in the same rounds. Each experiment of a study is a run, and
  /// so is each merged file.
  int run = 0;
  std::map<std::string, std::string> options;  ///< All of them, with the defaults.
  // If a sweep made the module: the spec that it came from, and the values that it was given.
  std::string variant_of;
  std::vector<std::string> swept;  ///< Each is NAME=VALUE.
  std::string device;              ///< The GPU that ran it, with its driver; empty for the CPU.

  /// The algorithm, with the thread count where that is not 1.
  [[nodiscard]] std::string label() const;
  [[nodiscard]] Timing timing() const { return {median, speed, reference, reference_threads}; }
  /// Set-up plus queries, by round.
  [[nodiscard]] std::vector<double> total_seconds() const;
  /// The whole job by round: set-up plus queries where it has those parts.
  [[nodiscard]] std::vector<double> job_seconds() const {
    return query_seconds.empty() ? seconds : total_seconds();
  }
  [[nodiscard]] double metric(const std::string& name) const;
};

struct DatasetInfo {
  std::string name;
  std::string series;  ///< Shared by the sizes of one dataset.
  std::uint64_t points = 0;
  std::uint64_t merged = 0;
  std::string crs;
  std::vector<std::string> notes;
  std::vector<Picture> pictures;
  std::string checksum;  ///< Of the points and heights as they were loaded.
};

/// Time grows as points^exponent.
struct Fit {
  std::string label;
  std::string series;
  double exponent = missing;
  double low = missing;  ///< With `high`, its 95% interval.
  double high = missing;
  int run = 0;
};

struct Claim {
  enum class Verdict { not_measured, unclear, held, not_held, not_comparable };

  std::string claim;
  std::string source;
  std::string published;
  std::string test;
  Interval measured;
  Verdict verdict = Verdict::not_measured;
  std::string data;
  std::string basis;   ///< What the interval is over, such as "9 seeds" or "28 rounds".
  std::string reason;  ///< For its bounds, or for why it is not comparable.
};

std::string name_of(Claim::Verdict verdict);

/// The verdict on one case of a twin run. The four after `pending` are for a case that was timed.
enum class Change {
  pending,
  faster,
  slower,
  same,
  inconclusive,
  wrong,
  failed,
  fixed,  ///< Only the base fails.
  known,  ///< Both fail, with --only-new.
  not_measured,
  passed,  ///< A check of correctness alone found no new failure.
};
std::string name_of(Change change);

/// One case of a twin run.
struct Pairing {
  std::string name;
  Change verdict = Change::pending;
  std::string detail;
  Interval ratio;                    ///< Head's time over base's.
  std::vector<double> base_seconds;  ///< One for each block.
  std::vector<double> head_seconds;
  std::vector<std::string> exceeded;  ///< Memory, counter and instruction gates that failed.
  /// If inconclusive, about how much longer a run would settle it; missing if none in reason would.
  double more_seconds = missing;
  double base_instructions = missing;  ///< Of one run.
  double head_instructions = missing;

  /// Head's time over base's, for each block.
  [[nodiscard]] std::vector<double> ratios() const;
  void add_remark(const std::string& text) { detail += (detail.empty() ? "" : "; ") + text; }
};

struct Twin {
  std::string base;
  std::string head;
  std::string base_id;  ///< A commit or a content hash.
  std::string head_id;
  double threshold = missing;
  double confidence = missing;
  std::vector<Pairing> cases;
  std::string base_contract;
  std::string head_contract;

  /// The number of cases with this verdict.
  [[nodiscard]] std::ptrdiff_t count(Change verdict) const {
    return std::ranges::count(cases, verdict, &Pairing::verdict);
  }
};

struct Results {
  std::string title;
  std::string command;
  std::string created;
  bool interrupted = false;
  std::map<std::string, std::string> machine;
  std::vector<DatasetInfo> datasets;
  std::vector<Cell> cells;
  std::vector<Fit> fits;
  std::vector<Claim> claims;
  Twin twin;
  std::string verdict;  ///< If empty, the report words one from the cells.
  bool failed = false;  ///< Whether the verdict is a failure.
  std::vector<Section> sections;
  std::map<std::string, std::string> inputs;    ///< The checksum of each file that was read.
  std::map<std::string, std::string> settings;  ///< Of the command, with the defaults.
  std::vector<std::string>
      findings;           ///< Sentences that follow the verdict. They may rest on times.
  double load = missing;  ///< The mean number of our cores that other programs took.
  bool was_busy = false;
};

std::string to_json(const Results& results, int indent = 1);

/// Parses results.json. Throws std::runtime_error naming what is wrong.
Results results_from_json(std::string_view text);

}  // namespace tinbench::reports
