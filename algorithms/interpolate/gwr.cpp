#include "algorithms/interpolate/gwr.hpp"

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/errors.hpp"
#include "algorithms/core/tuning.hpp"
#include "algorithms/interpolate/nearest_points.hpp"
#include "algorithms/interpolate/polynomial_lanes.hpp"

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

Gwr::Model simpler(Gwr::Model model) {
  return static_cast<Gwr::Model>(static_cast<int>(model) - 1);
}

/// A fit with this gain stays within 1.5 times its neighbours' range of heights beyond that range.
constexpr double largest_gain = 4;

/// The bandwidths among which AICc chooses, over the neighbours' mean distance.
constexpr std::array tried_widths{0.3, 0.4, 0.5, 0.65, 0.85, 1.2, 2.0, 4.0};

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

regression::Model Gwr::pose(Model model, Scratch& scratch) const {
  const std::span terms = terms_of(model);
  const double base = terrain_.heights()[scratch.neighbours[0].id];
  scratch.observations.resize(scratch.neighbours.size());
  for (std::size_t i = 0; i < scratch.neighbours.size(); ++i) {
    const Point offset = terrain_.points()[scratch.neighbours[i].id] - scratch.query;
    const auto [x, y] = (1 / scratch.mean_distance) * offset;
    const regression::Coefficients all{1,     x,         y,         x * x,     y * y,
                                       x * y, x * x * y, x * y * y, x * x * x, y * y * y};
    regression::Observation& o =
        scratch.observations[i] = {offset, {}, terrain_.heights()[scratch.neighbours[i].id] - base};
    for (std::size_t k = 0; k < terms.size(); ++k) o.terms[k] = all[terms[k]];
  }
  return {scratch.observations, terms.size(), 0};
}

Gwr::Attempt Gwr::attempt(Model model, double bandwidth, bool with_errors, Scratch& scratch) const {
  regression::Model local = pose(model, scratch);
  local.bandwidth = bandwidth;
  const auto found = regression::fit_at(local, {0, 0}, with_errors);
  return found ? in_units(model, bandwidth, *found, scratch) : Attempt();
}

Gwr::Attempt Gwr::in_units(Model model, double bandwidth, const regression::Fit& found,
                           const Scratch& scratch) const {
  Fit fit{model, {}, bandwidth, found.standard_error, found.prediction_interval};
  const double r = 1 / scratch.mean_distance;
  const regression::Coefficients units{1,     r,         r,         r * r,     r * r,
                                       r * r, r * r * r, r * r * r, r * r * r, r * r * r};
  const std::span terms = terms_of(model);
  for (std::size_t k = 0; k < terms.size(); ++k)
    fit.coefficients[terms[k]] = found.coefficients[k] * units[terms[k]];
  fit.coefficients[0] += terrain_.heights()[scratch.neighbours[0].id];
  return {fit, found.gain};
}

std::vector<double> Gwr::bandwidths(const Scratch& scratch) const {
  switch (options_.bandwidth) {
    case Bandwidth::fixed: return {options_.width};
    case Bandwidth::proportional: return {options_.width * scratch.mean_distance};
    case Bandwidth::unweighted: return {Box::infinity};
    default: break;
  }
  std::vector all(tried_widths.begin(), tried_widths.end());
  for (double& bandwidth : all) bandwidth *= scratch.mean_distance;
  return all;
}

std::pair<Gwr::Model, double> Gwr::choose(Model simplest, Model fullest, Scratch& scratch) const {
  const std::vector<double> tried = bandwidths(scratch);
  std::pair best{simplest, tried.size() == 1 ? tried[0] : scratch.mean_distance};
  if (tried.size() == 1 && simplest == fullest) return best;
  regression::Model local = pose(simplest == fullest ? fullest : Model::cubic_cross, scratch);
  std::vector<std::span<const std::size_t>> subsets;
  for (auto m = static_cast<int>(simplest); m <= static_cast<int>(fullest); ++m)
    subsets.push_back(simplest == fullest ? terms_of(Model::cubic_cross).first(local.terms)
                                          : terms_of(static_cast<Model>(m)));
  double least = Box::infinity;
  for (const double bandwidth : tried) {
    local.bandwidth = bandwidth;
    for (auto m = static_cast<int>(simplest);
         const regression::Diagnostics& found : regression::diagnose(local, subsets)) {
      if (found.aicc < least) best = {static_cast<Model>(m), bandwidth};
      least = std::min(least, found.aicc);
      ++m;
    }
  }
  return best;
}

/// Returns the distance of the furthest.
double Gwr::add_corners(HalfedgeId h, Scratch& scratch) const {
  double furthest = 0;
  const auto [a, b, c] = corners(terrain_.mesh(), terrain_.first_edge(h));
  for (const VertexId v : {a, b, c}) {
    const double distance = squared_length(terrain_.points()[v] - scratch.query);
    furthest = std::max(furthest, distance);
    if (std::ranges::count(scratch.neighbours, v, &KdTree::Neighbour::id) == 0)
      scratch.neighbours.push_back({distance, v});
  }
  return std::sqrt(furthest);
}

/// Requires: each of the queries has its neighbours.
std::array<Gwr::Head, 4> Gwr::start_four(std::span<Scratch> some, bool with_errors) const {
  using Points4 = regression::FourNeighbourhoods;
  const int degree = options_.model == Model::planar
                         ? 1
                         : (options_.model == Model::quadratic_cross
                                ? 2
                                : (options_.model == Model::cubic_cross ? 3 : 0));
  const std::size_t count = some[0].neighbours.size();
  const bool applies = degree > 0 && !options_.choose_model && count <= Points4::most_points &&
                       tuning.regression_lanes != 0;
  if (!applies) return {};  // Fallback: another model, or many neighbours.
  Points4 points;           // NOLINT(*-member-init)
  points.degree = degree;
  points.count = count;
  Points4::Four widths{};
  for (std::size_t lane = 0; lane < 4; ++lane) {
    const Scratch& own = some[std::min(lane, some.size() - 1)];
    const double scale = 1 / own.mean_distance;
    const double base = terrain_.heights()[own.neighbours[0].id];
    for (std::size_t j = 0; j < count; ++j) {
      const Point offset = terrain_.points()[own.neighbours[j].id] - own.query;
      points.x[j][lane] = scale * offset.x;
      points.y[j][lane] = scale * offset.y;
      points.z[j][lane] = terrain_.heights()[own.neighbours[j].id] - base;
    }
    widths[lane] = std::array{scale * options_.width, options_.width, 1.0,
                              Box::infinity}[static_cast<std::size_t>(options_.bandwidth)];
  }
  Points4::Four least{Box::infinity, Box::infinity, Box::infinity, Box::infinity};
  for (const double width :
       options_.bandwidth == Bandwidth::aicc ? tried_widths : std::span<const double>()) {
    const Points4::Four scores = regression::score_four(points, width);
    for (std::size_t lane = 0; lane < 4; ++lane) {
      if (scores[lane] < least[lane]) widths[lane] = width;
      least[lane] = std::min(least[lane], scores[lane]);
    }
  }
  const auto fits = with_errors ? std::array<std::optional<regression::Fit>, 4>()
                                : regression::fit_four(points, widths);
  std::array<Head, 4> heads;
  for (std::size_t lane = 0; lane < some.size(); ++lane)
    heads[lane] = {options_.bandwidth == Bandwidth::fixed ? options_.width
                                                          : widths[lane] * some[lane].mean_distance,
                   fits[lane]};
  return heads;
}

template <class Take>
void Gwr::fit_all(Points queries, bool with_errors, const Take& take) const {
  for (std::size_t i = 0; i < queries.size(); ++i) take(i, Fit());
  if (terrain_.points().empty()) return;
  NearestPoints nearest(tree_, terrain_.points(), options_.neighbours);
  std::array<Scratch, 4> four;
  nearest.for_each_group(queries, options_.extrapolate ? nullptr : &terrain_, [&](auto group) {
    for (std::size_t first = 0; first < group.size(); first += four.size()) {
      const std::span some = std::span(four).first(std::min(four.size(), group.size() - first));
      for (std::size_t i = first; Scratch & scratch : some) {
        scratch.neighbours.swap(nearest.of(i));
        scratch.query = queries[group[i++]];
        double distances = 0;
        for (const KdTree::Neighbour& n : scratch.neighbours)
          distances += std::sqrt(n.squared_distance);
        scratch.mean_distance =
            std::max(distances / static_cast<double>(scratch.neighbours.size()), min_coordinate);
      }
      const std::array<Head, 4> heads = start_four(some, with_errors);
      for (std::size_t i = 0; i < some.size(); ++i)
        take(group[first + i], fit_at(heads[i], with_errors, some[i]));
    }
  });
}

Gwr::Fit Gwr::fit_at(const Head& head, bool with_errors, Scratch& scratch) const {
  const auto [wanted, chosen_bandwidth] =
      head.bandwidth
          ? std::pair(options_.model, *head.bandwidth)
          : choose(options_.choose_model ? std::min(Model::planar, options_.model) : options_.model,
                   options_.model, scratch);
  if (options_.choose_model) ++chosen_[static_cast<std::size_t>(wanted)];
  Attempt found = head.fit ? in_units(wanted, chosen_bandwidth, *head.fit, scratch)
                           : attempt(wanted, chosen_bandwidth, with_errors, scratch);
  for (Model model = wanted; std::isinf(found.gain) && model > Model::planar;) {
    model = simpler(model);
    found = attempt(model, choose(model, model, scratch).second, with_errors, scratch);
  }
  if (!(found.gain <= largest_gain)) {
    ++widened_;
    const double usual =
        options_.bandwidth == Bandwidth::aicc ? scratch.mean_distance : chosen_bandwidth;
    const HalfedgeId home = terrain_.locate(scratch.query, scratch.hint).edge;
    const double bandwidth = std::max(usual, home != none ? add_corners(home, scratch) : 0);
    for (Model model = wanted;; model = simpler(model)) {
      found = attempt(model, bandwidth, with_errors, scratch);
      // Curvature that rests on a corner or two must meet a stricter limit.
      if (found.gain <= (model > Model::planar ? 1.5 : largest_gain) || model == Model::constant)
        break;
    }
  }
  if (found.fit.model != wanted) ++fallbacks_;
  return found.fit;
}

Figures Gwr::figures() const {
  Figures counts{{"simpler_models", static_cast<double>(fallbacks_)},
                 {"widened", static_cast<double>(widened_)}};
  for (std::size_t m = 1; m < chosen_.size() && options_.choose_model; ++m)
    counts["chosen_" + std::to_string(m)] = static_cast<double>(chosen_[m]);
  return counts;
}

void Gwr::sample(Points queries, std::span<Sample> out, bool /*gradients*/) const {
  fit_all(queries, false, [&](std::size_t i, const Fit& found) {
    out[i] = {found.coefficients[0], found.derivatives().gradient};
  });
}

bool Gwr::derivatives(Points queries, std::span<Derivatives> out) const {
  fit_all(queries, false, [&](std::size_t i, const Fit& found) { out[i] = found.derivatives(); });
  return true;
}

void Gwr::uncertainty(Points queries, std::span<Uncertainty> out) const {
  fit_all(queries, true, [&](std::size_t i, const Fit& found) {
    out[i] = {found.standard_error, found.prediction_interval};
  });
}

void Gwr::fit(Points queries, std::span<Fit> out) const {
  fit_all(queries, true, [&](std::size_t i, const Fit& found) { out[i] = found; });
}

}  // namespace tinbench
