#include "harness/results/summary.hpp"

#include "harness/selection.hpp"
#include "harness/statistics/statistics.hpp"
#include "reports/report.hpp"

namespace tinbench {
namespace {

using reports::Cell;
using reports::Results;
using reports::Status;

bool is_reference(const Cell& cell) {
  const Family* family = family_named(cell.family);
  const Module* module = family != nullptr ? find_module(*family, cell.algorithm) : nullptr;
  return module != nullptr && module->is(Module::reference);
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

void summarise(Results& results) {
  std::map<std::string, std::string> references;  // By family.
  for (const Cell& cell : results.cells) {
    if (!cell.seconds.empty() && (is_reference(cell) || !references.contains(cell.family))) {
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
