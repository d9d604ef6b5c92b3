#include "algorithms/interpolate/gwr.hpp"

#include "algorithms/core/errors.hpp"

namespace tinbench {
namespace {

/// A model's terms, as positions in Fit::coefficients.
std::span<const std::size_t> terms_of(Gwr::Model model) {
  static const std::array<std::vector<std::size_t>, 7> terms{{{0},
                                                              {0, 1, 2},
                                                              {0, 1, 2, 5},
                                                              {0, 1, 2, 3, 4},
                                                              {0, 1, 2, 3, 4, 5},
                                                              {0, 1, 2, 3, 4, 8, 9},
                                                              {0, 1, 2, 3, 4, 5, 6, 7, 8, 9}}};
  return terms[static_cast<std::size_t>(model)];
}

double best_bandwidth(regression::Model model, double mean_distance) {
  std::pair best{Box::infinity, mean_distance};
  for (const double proportion : {0.3, 0.4, 0.5, 0.65, 0.85, 1.2, 2.0, 4.0}) {
    model.bandwidth = proportion * mean_distance;
    const double score = regression::diagnose(model).aicc;
    if (score < best.first) best = {score, model.bandwidth};
  }
  return best.second;
}

}  // namespace

Gwr::Gwr(const Terrain& terrain, const Options& options)
    : terrain_(terrain), options_(options), tree_(terrain.points()) {
  if (!(options.width > 0)) throw InputError("the bandwidth must be positive");
  options_.neighbours = neighbour_count(options);
}

std::size_t Gwr::neighbour_count(const Options& options) {
  return options.neighbours > 0 ? options.neighbours
                                : std::max<std::size_t>(12, 3 * terms_of(options.model).size());
}

Gwr::Fit Gwr::fit_at(Point p, bool with_errors, Scratch& scratch) const {
  if (!options_.extrapolate && terrain_.locate(p, scratch.hint).edge == none) return {};
  tree_.nearest_by_position(terrain_.points(), p, options_.neighbours, Box::infinity,
                            scratch.neighbours);
  if (scratch.neighbours.empty()) return {};
  double mean_distance = 0;
  for (const KdTree::Neighbour& n : scratch.neighbours)
    mean_distance += std::sqrt(n.squared_distance);
  mean_distance =
      std::max(mean_distance / static_cast<double>(scratch.neighbours.size()), min_coordinate);
  const double base = terrain_.heights()[scratch.neighbours[0].id];
  scratch.observations.resize(scratch.neighbours.size());

  for (Model model = options_.model;; model = static_cast<Model>(static_cast<int>(model) - 1)) {
    const std::span terms = terms_of(model);
    for (std::size_t i = 0; i < scratch.neighbours.size(); ++i) {
      const Point offset = terrain_.points()[scratch.neighbours[i].id] - p;
      const auto [x, y] = (1 / mean_distance) * offset;
      const regression::Coefficients all{1,     x,         y,         x * x,     y * y,
                                         x * y, x * x * y, x * y * y, x * x * x, y * y * y};
      regression::Observation& o = scratch.observations[i] = {
          offset, {}, terrain_.heights()[scratch.neighbours[i].id] - base};
      for (std::size_t k = 0; k < terms.size(); ++k) o.terms[k] = all[terms[k]];
    }
    regression::Model local{scratch.observations, terms.size(), options_.width};
    if (options_.bandwidth == Bandwidth::proportional) local.bandwidth *= mean_distance;
    if (options_.bandwidth == Bandwidth::unweighted) local.bandwidth = Box::infinity;
    if (options_.bandwidth == Bandwidth::aicc)
      local.bandwidth = best_bandwidth(local, mean_distance);
    const auto found = regression::fit_at(local, {0, 0}, with_errors);
    if (!found && model == Model::constant) return {};
    if (!found) continue;

    if (model != options_.model) ++fallbacks_;
    Fit fit{model, {}, local.bandwidth, found->standard_error, found->prediction_interval};
    const double r = 1 / mean_distance;
    const regression::Coefficients units{1,     r,         r,         r * r,     r * r,
                                         r * r, r * r * r, r * r * r, r * r * r, r * r * r};
    for (std::size_t k = 0; k < terms.size(); ++k)
      fit.coefficients[terms[k]] = found->coefficients[k] * units[terms[k]];
    fit.coefficients[0] += base;
    return fit;
  }
}

void Gwr::sample(Points queries, std::span<Sample> out, bool /*gradients*/) const {
  Scratch scratch;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const Fit found = fit_at(queries[i], false, scratch);
    out[i] = {found.coefficients[0], found.derivatives().gradient};
  }
}

bool Gwr::derivatives(Points queries, std::span<Derivatives> out) const {
  Scratch scratch;
  for (std::size_t i = 0; i < queries.size(); ++i)
    out[i] = fit_at(queries[i], false, scratch).derivatives();
  return true;
}

void Gwr::uncertainty(Points queries, std::span<Uncertainty> out) const {
  Scratch scratch;
  for (std::size_t i = 0; i < queries.size(); ++i) {
    const Fit found = fit_at(queries[i], true, scratch);
    out[i] = {found.standard_error, found.prediction_interval};
  }
}

void Gwr::fit(Points queries, std::span<Fit> out) const {
  Scratch scratch;
  for (std::size_t i = 0; i < queries.size(); ++i) out[i] = fit_at(queries[i], true, scratch);
}

}  // namespace tinbench
