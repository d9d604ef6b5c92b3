#include "harness/verify/conformance.hpp"

#include "harness/compare/compare.hpp"
#include "harness/process/progress.hpp"

namespace tinbench {

void run_conformance(const std::vector<Selection>& modules, const std::vector<Dataset>& suite,
                     const Limits& limits, reports::Results& results) {
  using reports::Status;
  const Progress progress;
  for (const Selection& module : modules) {
    const int threads = std::max(module.threads, 1);
    Worker worker(module, threads, limits);
    reports::Table scorecard{{"Case", "Points", "Result", "Finding, or what makes it hard"}, {}};
    std::map<Status, std::size_t> counts;
    for (const Dataset& data : suite) {
      progress.show(static_cast<double>(results.cells.size()) /
                        static_cast<double>(modules.size() * suite.size()),
                    data.name);
      worker.load(data);
      reports::Cell& cell = results.cells.emplace_back(
          make_cell(module, data, threads, worker.run(Worker::Mode::check)));
      cell.exact = true;
      ++counts[cell.status];
      const std::string remark =
          cell.detail.empty() && !data.notes.empty() ? data.notes[0] : cell.detail;
      scorecard.rows.push_back(
          {data.name, std::to_string(cell.points), name_of(cell.status), remark});
    }
    const std::size_t tried = suite.size() - counts[Status::skipped];
    results.failed = results.failed || counts[Status::ok] < tried;
    results.verdict +=
        fmt::format("{}{} passes {} of {} cases.", results.verdict.empty() ? "" : " ", module.spec,
                    counts[Status::ok], tried);
    results.sections.push_back({module.spec, {}, {scorecard}});
  }
}

}  // namespace tinbench
