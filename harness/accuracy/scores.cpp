#include "harness/accuracy/scores.hpp"

#include <fmt/core.h>

#include <numeric>

#include "harness/statistics/block_bootstrap.hpp"
#include "harness/statistics/error_metrics.hpp"
#include "reports/text.hpp"

namespace tinbench::accuracy {
namespace {

using Standing = Scores::Standing;

void add_interval_coverage(std::span<const double> errors, std::span<const double> intervals,
                           const std::string& key, reports::Cell& cell) {
  double stated = 0;
  double held = 0;
  for (std::size_t i = 0; i < errors.size(); ++i) {
    stated += std::isnan(errors[i] + intervals[i]) ? 0 : 1;
    held += std::abs(errors[i]) <= intervals[i] ? 1 : 0;
  }
  if (stated > 0) cell.metrics[key] = held / stated;
}

void set_against_best(Scores& scores, const BlockBootstrap& bootstrap, double floor,
                      std::span<reports::Cell> cells) {
  const std::vector<std::vector<double>>& errors = scores.validation->errors;
  const std::size_t best = scores.ranking[0];
  scores.methods[best].standing = Standing::best;
  cells[best].metrics[scores.prefix + ".p_against_best"] = 1;
  std::vector<std::size_t> rivals;
  std::vector<double> p_values;
  for (const std::size_t m : scores.ranking) {
    if (scores.methods[m].standing != Standing::worse) continue;
    rivals.push_back(m);
    p_values.push_back(bootstrap.p_worse(errors[m], errors[best], floor));
  }
  p_values = holm_adjusted(p_values);
  for (std::size_t i = 0; i < rivals.size(); ++i) {
    Scores::Method& method = scores.methods[rivals[i]];
    cells[rivals[i]].metrics[scores.prefix + ".p_against_best"] = p_values[i];
    if (p_values[i] > 0.05)
      method.standing = method.rmse.value > 2 * scores.methods[best].rmse.high + floor
                            ? Standing::erratic
                            : Standing::within_noise;
  }
}

}  // namespace

Scores score_methods(const Validation& validation, const std::string& prefix, double floor,
                     std::span<reports::Cell> cells) {
  Scores scores{&validation, prefix, {}, std::vector<std::size_t>(cells.size())};
  const BlockBootstrap bootstrap(validation.checks.points);
  for (std::size_t m = 0; m < cells.size(); ++m) {
    const std::vector<double>& errors = validation.errors[m];
    const auto valued = static_cast<std::size_t>(
        std::ranges::count_if(errors, [](double e) { return !std::isnan(e); }));
    const reports::Interval rmse =
        scores.methods.emplace_back(Scores::Method{valued, bootstrap.rmse(errors)}).rmse;
    std::map<std::string, double>& metrics = cells[m].metrics;
    metrics.merge(error_metrics(errors, prefix));
    metrics[prefix + ".checks"] = static_cast<double>(valued);
    metrics[prefix + ".coverage"] =
        static_cast<double>(valued) / static_cast<double>(validation.on_surface());
    if (!std::isnan(rmse.low))
      metrics.insert({{prefix + ".rmse_low", rmse.low}, {prefix + ".rmse_high", rmse.high}});
    add_interval_coverage(errors, validation.intervals[m], prefix + ".interval_holds", cells[m]);
  }
  const std::size_t most = std::ranges::max(scores.methods, {}, &Scores::Method::valued).valued;
  for (Scores::Method& method : scores.methods) {
    if (20 * method.valued < 19 * most) method.standing = Standing::partial;
  }
  std::iota(scores.ranking.begin(), scores.ranking.end(), 0);
  std::ranges::stable_sort(scores.ranking, {}, [&](std::size_t m) {
    const Scores::Method& method = scores.methods[m];
    return std::pair(method.standing, method.valued > 0 ? method.rmse.value : Box::infinity);
  });
  set_against_best(scores, bootstrap, floor, cells);
  return scores;
}

}  // namespace tinbench::accuracy
