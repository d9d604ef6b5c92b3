#pragma once

#include <memory>

#include "datasets/io/output.hpp"
#include "harness/selection.hpp"
#include "harness/worker/channel.hpp"
#include "harness/worker/coverage.hpp"
#include "harness/worker/crash.hpp"
#include "platform/child.hpp"
#include "platform/timed_region.hpp"
#include "reports/results.hpp"

namespace tinbench {

struct Limits {
  double seconds = 60;    ///< The time allowed for one run.
  std::size_t bytes = 0;  ///< 0 is nine tenths of the machine's memory.
};

/// The result of one run of a module.
struct Outcome {
  reports::Status status = reports::Status::ok;
  std::string detail;
  double seconds = 0;
  std::uint64_t peak_bytes = 0;
  std::string clock;
  std::map<std::string, double> metrics;
  std::optional<Answer> answer;  ///< Absent if it repeats one that was already judged right.
  Violations violations;
  std::optional<Relation> relation;  ///< If set, the check of a promise that it failed.
  Crash crash;                       ///< After a crash or a time-out.
  Coverage coverage;                 ///< From a worker that watches it.
  std::optional<Problem> prefix;     ///< If set, the outcome is that of this part of a script.
  /// For a job that answers queries: the seconds of its set-up, and of its queries.
  std::optional<std::array<double, 2>> parts;
  // A worker of an older release gives none of these.
  double cpu_seconds = reports::missing;
  std::vector<TimedRegion> regions;  ///< From a worker under a profiler.
  double instructions = 0;           ///< From a worker that counts them.
  std::string device;                ///< The GPU that ran it.

  [[nodiscard]] bool ok() const { return status == reports::Status::ok; }
  [[nodiscard]] bool failed() const { return reports::is_fault(status); }
};

/// An outside module or a peer crashed, hung, was wrong, or declined its input, where its answer
/// was needed.
class ModuleFailure : public std::runtime_error {
 public:
  ModuleFailure(Selection failed, Outcome result)
      : std::runtime_error(failed.spec + ": " + name_of(result.status) + ": " + result.detail),
        module(std::move(failed)),
        outcome(std::move(result)) {}
  Selection module;
  Outcome outcome;
};

/// Runs one module in a process of its own, and judges every distinct answer in this one. After a
/// crash or a time-out, the next run starts a new process.
class Worker {
 public:
  enum class Mode {
    check,  ///< Returns the answer, and measures memory.
    probe,  ///< Returns the answer, as quickly as possible.
    count,  ///< Fills in the counters.
    time,   ///< Repeats a very short run.
    once,   ///< As `time`, but never repeats.
  };

  /// The process is the selection's program, or $TINBENCH_WORKER, or else this one.
  Worker(Selection selection, int threads, Limits limits);

  /// Sets the problem for the following runs. It must outlive them.
  void load(const Problem& problem);
  /// Runs the module once. Throws InputError if it cannot be loaded at all, and Interrupted on
  /// Ctrl-C.
  Outcome run(Mode mode);
  /// Asks the module for the contract that it declares. Throws InputError if it cannot be loaded.
  /// If it hangs instead, selection() says so from then on.
  std::string ask_contract();

  /// Ends the process. The next one is pinned to `processor`, unless that is negative.
  void restart(int processor = -1);
  /// Makes later processes keep the memory that they free. Whether glibc returns it to the system,
  /// to be faulted in again by the next run, otherwise depends on unrelated small allocations, and
  /// moves a time by several percent. Memory figures from such a process are too high.
  void keep_heap() { keeps_heap_ = true; }
  /// A worker for the same job, whose process runs under a profiler that makes it `slowdown` times
  /// slower. `profiler` is the start of its command line.
  [[nodiscard]] std::unique_ptr<Worker> under(std::vector<std::string> profiler,
                                              double slowdown) const;
  /// A worker for the same job that counts instructions, where the machine can.
  [[nodiscard]] std::unique_ptr<Worker> counting_instructions() const;
  /// Lets the process end by itself, and waits for that. Throws ChildFailure.
  void finish();
  /// Makes later processes report the code that each run takes.
  void watch_coverage() { watches_coverage_ = true; }

  void set_time_limit(double seconds) { limits_.seconds = seconds; }

  [[nodiscard]] const Selection& selection() const { return selection_; }

 private:
  [[nodiscard]] std::unique_ptr<Worker> for_same_job() const;
  void start();
  [[nodiscard]] double seconds_to_load() const;
  std::pair<std::string, std::string> exchange_contract();
  Outcome exchange(Mode mode);
  Outcome outcome_of(const ChildFailure& failure);
  void judge(Outcome& outcome, std::uint64_t fingerprint);

  Selection selection_;
  int threads_;
  Limits limits_;
  std::string program_;
  int processor_ = -1;
  bool keeps_heap_ = false;
  bool watches_coverage_ = false;
  bool counts_instructions_ = false;
  std::vector<std::string> profiler_;
  const Problem* data_ = nullptr;
  std::string reason_to_skip_;
  bool data_sent_ = false;
  std::uint64_t right_answer_ = 0;
  Deadline deadline_;
  std::unique_ptr<ScratchFolder> scratch_;
  std::unique_ptr<Child> child_;
  std::unique_ptr<Channel> channel_;
};

/// Gives each module the contract that it is judged by: the run's, its own declared terms, and the
/// terms on input that any other declares. Returns the terms on input, which all now have in
/// common, and all their terms on polygons.
Contract agree_contracts(std::span<Selection> modules, const Contract& of_run,
                         const Limits& limits);

/// Runs a module once, for its answer. Our own modules run in this process, unverified; others run
/// in a worker. Throws ModuleFailure.
Answer run_once(const Selection& selection, const Problem& problem, int threads,
                const Limits& limits);

/// The worker's side: serves runs until the channel closes. Arguments: family, module, threads.
int serve(const std::vector<std::string>& arguments);

}  // namespace tinbench
