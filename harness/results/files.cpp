#include "harness/results/files.hpp"

#include <sys/utsname.h>
#include <unistd.h>

#include <array>
#include <ctime>
#include <fstream>

#include "algorithms/core/parallel.hpp"
#include "build_description.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/text/strings.hpp"
#include "harness/process/progress.hpp"
#include "harness/statistics/statistics.hpp"
#include "oracles/exact.hpp"
#include "oracles/peers.hpp"
#include "reports/report.hpp"

namespace tinbench {
namespace {

using reports::Cell;
using reports::Results;
using reports::Status;

std::string processor_name() {
  std::ifstream info("/proc/cpuinfo");
  for (std::string line; std::getline(info, line);) {
    if (line.starts_with("model name")) return std::string(trim(line.substr(line.find(':') + 1)));
  }
  return "unknown";
}

void fit_exponents(Results& results) {
  std::map<std::pair<std::string, std::string>, std::pair<std::vector<double>, std::vector<double>>>
      curves;
  for (const Cell& cell : results.cells) {
    const auto data =
        std::ranges::find(results.datasets, cell.dataset, &reports::DatasetInfo::name);
    if (data == results.datasets.end() || data->series.empty() || cell.points == 0 ||
        !(cell.median.value > 0))
      continue;
    auto& [sizes, times] = curves[{data->series, cell.label()}];
    sizes.push_back(static_cast<double>(cell.points));
    times.push_back(cell.median.value);
  }
  results.fits.clear();
  for (const auto& [key, curve] : curves) {
    const double exponent = fitted_exponent(curve.first, curve.second);
    if (std::isfinite(exponent)) results.fits.push_back({key.second, key.first, exponent});
  }
}

}  // namespace

std::string tinbench_version() { return build::version; }

Results new_results(std::string title, std::string command) {
  const std::time_t now = std::time(nullptr);
  std::tm date{};
  std::array<char, 32> stamp{};
  std::strftime(stamp.data(), stamp.size(), "%FT%TZ", gmtime_r(&now, &date));
  utsname system{};
  uname(&system);
  Results results{std::move(title), std::move(command), stamp.data()};
  results.machine = {
      {"processor", processor_name()},
      {"cores", std::to_string(available_threads())},
      {"memory", fmt::format("{} MiB", sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE) >> 20)},
      {"system", fmt::format("{} {} {}", system.sysname, system.release, system.machine)},
      {"compiler", build::compiler},
      {"flags", build::flags},
      {"commit", build::commit},
      {"tinbench", build::version},
      {"cgal", oracle::cgal_version()},
      {"qhull", oracle::qhull_version()},
      {"tbb", thread_library_version()}};
  return results;
}

void summarise(Results& results) {
  std::map<std::string, std::string> references;  // By family.
  for (const Cell& cell : results.cells) {
    if (!cell.seconds.empty() &&
        (cell.algorithm.starts_with("cgal") || !references.contains(cell.family))) {
      references[cell.family] = cell.label();
    }
  }
  for (Cell& cell : results.cells) {
    cell.median = cell.speed = {};
    if (cell.status != Status::ok || cell.seconds.empty()) continue;
    cell.median = median_interval(cell.seconds);
    cell.reference = references[cell.family];
    for (const Cell& other : results.cells) {
      if (other.label() == cell.reference && other.dataset == cell.dataset &&
          other.family == cell.family && other.status == Status::ok) {
        cell.speed = paired_ratio(other.seconds, cell.seconds);
      }
    }
  }
  fit_exponents(results);
}

Results read_results(const std::string& path) {
  const std::string text = read_text(path);
  try {
    return reports::results_from_json(text);
  } catch (const std::runtime_error& error) {
    refuse(path, error.what());
  }
}

void write_document(const reports::Document& document, const std::string& folder, bool print) {
  make_folder(folder);
  for (const auto& block : document.blocks) {
    const auto* gallery = std::get_if<reports::Document::Gallery>(&block.content);
    if (gallery == nullptr) continue;
    for (const auto& figure : gallery->figures) {
      if (!figure.file.empty()) write_file(folder + "/" + figure.file, figure.svg);
    }
  }
  write_file(folder + "/report.md", reports::to_markdown(document));
  write_file(folder + "/report.html", reports::to_html(document));
  if (print) fmt::print("{}", reports::to_terminal(document));
  std::fflush(stdout);
  tell(fmt::format("wrote {}/report.html", folder));
}

void publish(const Results& results, const std::string& folder, bool print) {
  make_folder(folder);
  write_file(folder + "/results.json", reports::to_json(results));
  write_file(folder + "/results.csv", reports::to_csv(results));
  write_file(folder + "/junit.xml", reports::to_junit(results));
  write_file(folder + "/benchmark.json", reports::to_benchmark_json(results));
  write_document(reports::make_report(results), folder, print);
}

int exit_status(const Results& results) {
  const auto any_cell = [&](const auto& test) { return std::ranges::any_of(results.cells, test); };
  const auto any_case = [&](const auto& test) {
    return std::ranges::any_of(results.twin.cases, test);
  };
  if (results.failed ||
      any_cell([](const Cell& c) { return is_failure(c) && c.status == Status::wrong; }))
    return status::wrong;
  if (any_case(
          [](const reports::Pairing& p) { return p.verdict == "slower" || !p.exceeded.empty(); }))
    return status::slower;
  const bool unfinished = any_cell([](const Cell& c) { return is_failure(c); }) ||
                          any_case([](const reports::Pairing& p) { return is_failure(p); });
  return results.interrupted || unfinished ? status::not_measured : status::fine;
}

}  // namespace tinbench
