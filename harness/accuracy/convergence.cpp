#include "harness/accuracy/convergence.hpp"

#include <fmt/core.h>

#include "algorithms/core/hash.hpp"
#include "harness/statistics/error_metrics.hpp"
#include "harness/statistics/statistics.hpp"

namespace tinbench::accuracy {

reports::Chart against_sample_size(const Validator& validator, Dataset truth,
                                   const Options& options, HeightMeasurements& measured) {
  const Survey& survey = measured.survey;
  const bool is_known = !truth.points.empty();
  Dataset checks = std::move(truth);
  std::vector<VertexId> pool;
  for (VertexId v = 0; v < survey.size(); ++v) {
    const bool is_held_out = !is_known && !survey.is_fixed(v) &&
                             pick(hash(~std::uint64_t{v}), survey.size()) <
                                 std::min<std::size_t>(options.checks, survey.size() / 10);
    is_held_out ? checks.add(survey.samples().points[v], survey.samples().heights[v])
                : pool.push_back(v);
  }
  // Breaklines and boundaries are the last to go.
  std::ranges::sort(pool, {}, [&](VertexId v) {
    return std::pair(!survey.is_fixed(v), hash(hash(options.load.read.seed + 1) + v));
  });
  const auto terrain_of = [&](std::size_t size) {
    if (is_known) {
      const Dataset data =
          load_samples(fmt::format("{}:{}", measured.truth->name, size), options).data;
      return Terrain(data.points, data.heights, options.threads);
    }
    std::vector<VertexId> kept(pool.begin(), pool.begin() + static_cast<std::ptrdiff_t>(size));
    std::ranges::sort(kept);
    return survey.with_only(kept, options.threads);
  };

  std::vector<reports::Cell>& cells = measured.cells;
  reports::Chart chart{"Error against sample size",
                       "points",
                       "RMSE (" + measured.unit + ")",
                       true,
                       true,
                       std::vector<reports::Series>(cells.size(), {"", "both"})};
  const std::size_t all = pool.size();
  for (const std::size_t size :
       options.sizes.empty() ? std::vector{all / 27, all / 9, all / 3, all} : options.sizes) {
    if (size < 20 || (size > all && !is_known)) continue;
    const Validation result = validator.against(terrain_of(size), checks);
    for (std::size_t m = 0; m < cells.size(); ++m) {
      const std::map<std::string, double> found = error_metrics(result.errors[m]);
      if (!found.empty()) chart.series[m].add(static_cast<double>(size), found.at("error.rmse"));
    }
  }
  for (std::size_t m = 0; m < cells.size(); ++m) {
    // The order is in terms of the spacing, which goes as n^(-1/2).
    const double order = cells[m].metrics["result.order_of_convergence"] =
        -2 * fitted_exponent(chart.series[m].x, chart.series[m].y);
    chart.series[m].name = std::isfinite(order)
                               ? fmt::format("{}, order {:.1f}", measured.name(m), order)
                               : measured.name(m);
  }
  return chart;
}

}  // namespace tinbench::accuracy
