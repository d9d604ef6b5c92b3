#include <fmt/core.h>

#include <cmath>

#include "algorithms/core/quantile.hpp"
#include "reports/json.hpp"
#include "reports/report.hpp"
#include "reports/text.hpp"

namespace tinbench::reports {
namespace {

std::string columns(const Interval& interval) {
  return fmt::format("{},{},{}", exactly(interval.value), exactly(interval.low),
                     exactly(interval.high));
}

std::string contract_remark(const std::string& contract) {
  return contract.empty() ? "" : " (contract: " + contract + ")";
}

struct Suite {
  std::string cases;
  int tests = 0;
  int failures = 0;
  int skipped = 0;

  void add(const std::string& group, const std::string& name, bool failed, bool skip,
           const std::string& message) {
    cases +=
        fmt::format(R"(<testcase classname="{}" name="{}">)", escape_xml(group), escape_xml(name));
    if (failed || skip)
      cases +=
          fmt::format(R"(<{} message="{}"/>)", failed ? "failure" : "skipped", escape_xml(message));
    cases += fmt::format("<system-out>{}</system-out></testcase>\n", escape_xml(message));
    ++tests;
    failures += failed ? 1 : 0;
    skipped += skip && !failed ? 1 : 0;
  }
};

}  // namespace

std::string to_csv(const Results& results) {
  if (!results.twin.cases.empty()) {
    std::string text = "case,verdict,ratio,ratio_low,ratio_high,blocks,gates_exceeded,contract\n";
    for (const Pairing& p : results.twin.cases) {
      text += fmt::format("{},{},{},{},{},{}\n", escape_csv(p.name), name_of(p.verdict),
                          columns(p.ratio), p.base_seconds.size(), p.exceeded.size(),
                          escape_csv(results.twin.head_contract));
    }
    return text;
  }
  std::map<std::string, int> metrics;
  for (const Cell& cell : results.cells) {
    for (const auto& [name, value] : cell.metrics) ++metrics[name];
  }
  std::string text =
      "family,algorithm,dataset,points,threads,status,seconds,seconds_low,seconds_high,speed,speed_"
      "low,speed_high,peak_bytes,detail";
  for (const auto& [name, uses] : metrics) text += "," + escape_csv(name);
  text +=
      ",contract,setup_seconds,query_seconds,total_seconds,reference,reference_threads,cpu_seconds";
  for (const Cell& c : results.cells) {
    text += fmt::format("\n{},{},{},{},{},{},{},{},{},{}", escape_csv(c.family),
                        escape_csv(c.algorithm), escape_csv(c.dataset), c.points, c.threads,
                        name_of(c.status), columns(c.median), columns(c.speed), c.peak_bytes,
                        escape_csv(c.detail));
    for (const auto& [name, uses] : metrics) text += "," + exactly(c.metric(name));
    text += "," + escape_csv(c.contract);
    for (const char* part : {"setup", "queries", "total"})
      text += "," + exactly(c.parts.contains(part) ? c.parts.at(part).median.value : missing);
    text += fmt::format(
        ",{},{}", escape_csv(c.reference),
        c.reference.empty()
            ? ""
            : std::to_string(c.reference_threads > 0 ? c.reference_threads : c.threads));
    text += "," + exactly(c.cpu_seconds.empty() ? missing : median(c.cpu_seconds));
  }
  return text + "\n";
}

std::string to_junit(const Results& results) {
  Suite suite;
  for (const Pairing& p : results.twin.cases) {
    std::string message = fmt::format("{}: {} {}", name_of(p.verdict),
                                      format_interval(p.ratio, format_change), p.detail);
    for (const std::string& gate : p.exceeded) message += "; " + gate;
    suite.add("twin", p.name, is_failure(p),
              p.verdict == Change::inconclusive || p.verdict == Change::known ||
                  p.verdict == Change::not_measured,
              message + contract_remark(results.twin.head_contract));
  }
  for (const Cell& c : results.twin.cases.empty() ? results.cells : std::vector<Cell>()) {
    suite.add(c.label(), c.dataset, is_failure(c), c.status != Status::ok,
              name_of(c.status) + " " + c.detail + contract_remark(c.contract));
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<testsuites><testsuite name=\"tinbench\" tests=\"{}\" failures=\"{}\" errors=\"0\" "
      "skipped=\"{}\">\n{}</testsuite></testsuites>\n",
      suite.tests, suite.failures, suite.skipped, suite.cases);
}

std::string to_benchmark_json(const Results& results) {
  OrderedJson runs = OrderedJson::array();
  for (const Cell& cell : results.cells) {
    const std::string name = cell.label() + "/" + cell.dataset;
    for (std::size_t i = 0; i < cell.seconds.size(); ++i) {
      if (!std::isfinite(cell.seconds[i])) continue;
      runs.push_back(
          {{"name", name},
           {"run_name", name},
           {"run_type", "iteration"},
           {"repetitions", cell.seconds.size()},
           {"repetition_index", i},
           {"threads", cell.threads},
           {"iterations", 1},
           {"real_time", 1e9 * cell.seconds[i]},
           {"cpu_time", 1e9 * (i < cell.cpu_seconds.size() ? cell.cpu_seconds : cell.seconds)[i]},
           {"time_unit", "ns"}});
    }
  }
  const OrderedJson context{{"date", results.created}, {"executable", "tinbench"}};
  return to_line({{"context", context}, {"benchmarks", runs}}) + "\n";
}

}  // namespace tinbench::reports
