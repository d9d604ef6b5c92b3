#include "algorithms/interpolate/variogram.hpp"

#include "algorithms/core/hash.hpp"
#include "algorithms/interpolate/kernel_system.hpp"
#include "algorithms/interpolate/patches.hpp"

namespace tinbench {
namespace {

std::vector<std::vector<Point3>> blocks_for_likelihood(const Terrain& terrain) {
  constexpr std::size_t block_count = 32;
  const PatchCover cover(terrain, 300);
  std::vector<std::size_t> patches;
  const Box& box = terrain.bounds();
  HalfedgeId hint = 0;
  for (std::uint64_t i = 0;
       i < 200 * block_count && patches.size() < std::min(block_count, cover.size()); ++i) {
    const Point p = box.low + Point{box.width() * unit_interval(hash(2 * i)),
                                    box.height() * unit_interval(hash(2 * i + 1))};
    // A thin terrain is seldom hit, so in the end any place will do.
    if (terrain.locate(p, hint).edge == none && i < 190 * block_count) continue;
    std::pair<double, std::size_t> heaviest{0, 0};
    cover.for_patches_at(p, [&](std::size_t patch, Sample weight) {
      heaviest = std::max(heaviest, {weight.value, patch});
    });
    if (std::ranges::count(patches, heaviest.second) == 0) patches.push_back(heaviest.second);
  }
  std::vector<std::vector<Point3>> blocks;
  blocks.reserve(patches.size());
  for (const std::size_t patch : patches) blocks.push_back(cover.samples_of(patch));
  return blocks;
}

/// A compass search over the logarithms of the range and the nugget. The sill follows from them.
class LikelihoodSearch {
 public:
  struct Found {
    double deviance = Box::infinity;
    Variogram variogram;
    Point place{};
  };

  explicit LikelihoodSearch(const Terrain& terrain)
      : blocks_(blocks_for_likelihood(terrain)),
        spacing_(terrain.spacing()),
        widest_(std::max(
            0.0, std::log(4 * std::hypot(terrain.bounds().width(), terrain.bounds().height()) /
                          spacing_))) {}

  [[nodiscard]] Found best(Variogram::Model model) const {
    const bool has_range = model != Variogram::Model::linear;
    Found found{.variogram = {model, 0, 1, spacing_}};
    const auto improves = [&](Point place) {
      const Box allowed{{has_range ? -4.0 : 0, no_nugget}, {has_range ? widest_ : 0, 6}};
      if (!allowed.holds(place)) return false;
      const Found tried = at(model, place);
      if (!(tried.deviance < found.deviance - 0.01)) return false;
      found = tried;
      return true;
    };
    for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0}) {
      for (const double nugget : {no_nugget, -8.0, -3.0, 0.0}) improves({share * widest_, nugget});
    }
    for (int halvings = 0; halvings < 4; ++halvings) {
      const double step = std::ldexp(1, -halvings);
      const std::array<Point, 4> moves{
          {{step / 2, 0}, {-step / 2, 0}, {0, 2 * step}, {0, -2 * step}}};
      while (std::ranges::any_of(moves, [&](Point move) { return improves(found.place + move); })) {
      }
    }
    return found;
  }

 private:
  static constexpr double no_nugget = -20;

  /// The nugget is relative to the model's value at the point spacing, which parts it from the
  /// range.
  [[nodiscard]] Found at(Variogram::Model model, Point place) const {
    Variogram v{model, 0, 1, spacing_ * std::exp(place.x)};
    v.nugget = place.y > no_nugget ? std::exp(place.y) * v.shape(spacing_) : 0;
    v.sill /= 1 + v.nugget;
    v.nugget *= v.sill;
    double log_determinant = 0;
    double squares = 0;
    double count = 0;
    for (const std::vector<Point3>& block : blocks_) {
      const KernelSystem system({v}, block);
      log_determinant += system.log_determinant();
      squares += system.whitened_squares();
      count += static_cast<double>(block.size()) - 1;
    }
    const double scale = std::max(squares / count, 1e-280);
    return {log_determinant + count * std::log(scale),
            {model, scale * v.nugget, scale * v.sill, v.range},
            place};
  }

  std::vector<std::vector<Point3>> blocks_;
  double spacing_;
  double widest_;
};

}  // namespace

double Variogram::shape(double distance) const {
  const double a = distance / range;
  if (model == Model::linear) return a;
  if (a > 700) return 1;
  switch (model) {
    case Model::exponential: return -std::expm1(-a);
    case Model::matern32: return 1 - (1 + a) * std::exp(-a);
    case Model::matern52: return 1 - (1 + a + a * a / 3) * std::exp(-a);
    case Model::gaussian: return -std::expm1(-a * a);
    default: return a < 1 ? a * (1.5 - 0.5 * a * a) : 1;
  }
}

double Variogram::shape_slope(double distance) const {
  const double a = std::min(distance / range, 700.0);
  switch (model) {
    case Model::exponential: return std::exp(-a) / range;
    case Model::matern32: return a * std::exp(-a) / range;
    case Model::matern52: return a * (1 + a) / 3 * std::exp(-a) / range;
    case Model::gaussian: return 2 * a * std::exp(-a * a) / range;
    case Model::linear: return 1 / range;
    default: return a < 1 ? 1.5 * (1 - a * a) / range : 0;
  }
}

Variogram fit_variogram(const Terrain& terrain, std::optional<Variogram::Model> model) {
  using enum Variogram::Model;
  if (terrain.mesh().origin.empty()) return {model.value_or(spherical)};
  const LikelihoodSearch search(terrain);
  LikelihoodSearch::Found best = search.best(model.value_or(spherical));
  if (model) return best.variogram;
  best.deviance -= 10;
  for (const Variogram::Model other : {exponential, matern32, matern52}) {
    const LikelihoodSearch::Found found = search.best(other);
    if (found.deviance < best.deviance) best = found;
  }
  return best.variogram;
}

std::vector<Lag> empirical_variogram(const Terrain& terrain, double cutoff, std::size_t bins) {
  const Points points = terrain.points();
  // Thinning one end of the pairs keeps short ones, and the other keeps their number in bounds.
  const double area = terrain.spacing() * terrain.spacing();
  const double partners = std::min(static_cast<double>(points.size()), 3 * cutoff * cutoff / area);
  const auto is_among = [&](Point p, double count, double of, std::uint64_t salt) {
    return unit_interval(hash(hash(p) + salt)) * of < count;
  };
  Buffer<Site> sites;
  for (VertexId v = 0; v < points.size(); ++v) {
    if (is_among(points[v], 600, partners, 0)) sites.push_back({points[v], v});
  }
  const KdTree tree(std::move(sites));
  std::vector<Lag> lags(bins);
  std::vector<KdTree::Neighbour> near;
  for (VertexId v = 0; v < points.size() && bins > 0; ++v) {
    if (!is_among(points[v], 600, static_cast<double>(points.size()), 1)) continue;
    tree.nearest(points[v], max_points, cutoff, near, v);
    for (const auto [squared_distance, w] : near) {
      const double distance = std::sqrt(squared_distance);
      Lag& lag = lags[std::min(
          bins - 1, static_cast<std::size_t>(distance / cutoff * static_cast<double>(bins)))];
      lag.distance += distance;
      lag.semivariance += std::pow(terrain.heights()[v] - terrain.heights()[w], 2) / 2;
      ++lag.pairs;
    }
  }
  std::erase_if(lags, [](const Lag& lag) { return lag.pairs == 0; });
  for (Lag& lag : lags) {
    lag.distance /= static_cast<double>(lag.pairs);
    lag.semivariance /= static_cast<double>(lag.pairs);
  }
  return lags;
}

}  // namespace tinbench
