#include "algorithms/interpolate/interpolator.hpp"

#include "algorithms/core/errors.hpp"
#include "algorithms/core/parallel.hpp"
#include "algorithms/interpolate/grid_queries.hpp"
#include "algorithms/interpolate/inverse_distance.hpp"
#include "algorithms/interpolate/nearest_points.hpp"

namespace tinbench {
namespace {

class Facets : public Interpolator {
 public:
  explicit Facets(const Terrain& terrain) : terrain_(terrain) {}
  void sample(Points queries, std::span<Sample> out, bool /*gradients*/) const override {
    sample_inside(terrain_, queries, out, false,
                  [&](Terrain::Location at, Point p) { return terrain_.facet(at, p); });
  }
  [[nodiscard]] Domain domain() const override { return {&terrain_}; }
  [[nodiscard]] std::unique_ptr<Scanner> scanner() const override {
    return facet_scanner(terrain_);
  }

 private:
  const Terrain& terrain_;
};

class InverseDistance : public Interpolator {
 public:
  InverseDistance(const Terrain& terrain, const InverseDistanceOptions& options)
      : terrain_(terrain), options_(options), tree_(terrain.points()) {}
  void sample(Points queries, std::span<Sample> out, bool gradients) const override {
    std::ranges::fill(out.first(queries.size()), Sample{});
    NearestPoints nearest(tree_, terrain_.points(), options_.neighbours, options_.radius);
    nearest.for_each_group(queries, options_.extrapolate ? nullptr : &terrain_, [&](auto group) {
      for (std::size_t i = 0; i < group.size(); ++i)
        out[group[i]] = !gradients && options_.power == 2
                            ? Sample{inverse_square_distance(nearest.of(i), terrain_.heights())}
                            : inverse_distance(nearest.of(i), terrain_.points(), terrain_.heights(),
                                               queries[group[i]], options_.power);
    });
  }

  [[nodiscard]] Domain domain() const override { return {&terrain_, options_.extrapolate}; }

 private:
  const Terrain& terrain_;
  InverseDistanceOptions options_;
  KdTree tree_;
};

class Extrapolating : public Interpolator {
 public:
  Extrapolating(const Terrain& terrain, AnyInterpolator inner)
      : inner_(std::move(inner)), nearest_(terrain, {.neighbours = 1, .extrapolate = true}) {}
  void sample(Points queries, std::span<Sample> out, bool gradients) const override {
    inner_->sample(queries, out, gradients);
    std::vector<Point> outside;
    for (std::size_t i = 0; i < queries.size(); ++i) {
      if (std::isnan(out[i].value)) outside.push_back(queries[i]);
    }
    std::vector<Sample> nearest(outside.size());
    nearest_.sample(outside, nearest, gradients);
    for (std::size_t i = 0, k = 0; k < nearest.size(); ++i) {
      if (std::isnan(out[i].value)) out[i] = nearest[k++];
    }
  }

  [[nodiscard]] Domain domain() const override { return {inner_->domain().terrain, true}; }
  [[nodiscard]] std::unique_ptr<Scanner> scanner() const override { return inner_->scanner(); }

 private:
  AnyInterpolator inner_;
  InverseDistance nearest_;
};

/// Calls take(first index, samples) for fixed chunks of the queries.
template <class Take>
void sample_in_chunks(const Interpolator& method, Points queries, int threads, bool gradients,
                      const Take& take) {
  constexpr std::size_t chunk = 2048;
  parallel_for(
      threads, (queries.size() + chunk - 1) / chunk, [&](std::size_t i, std::size_t /*worker*/) {
        const Points part = queries.subspan(i * chunk, std::min(chunk, queries.size() - i * chunk));
        std::vector<Sample> samples(part.size());
        method.sample(part, samples, gradients);
        take(i * chunk, samples);
      });
}

}  // namespace

Buffer<Sample> interpolate(const Interpolator& method, Points queries, int threads,
                           bool gradients) {
  check_thread_count(threads);
  check_points(queries);
  Buffer<Sample> all(queries.size());
  sample_in_chunks(
      method, queries, threads, gradients,
      [&](std::size_t first, const auto& samples) { std::ranges::copy(samples, &all[first]); });
  return all;
}

Buffer<double> interpolate_values(const Interpolator& method, Points queries, int threads) {
  check_thread_count(threads);
  check_points(queries);
  Buffer<double> all(queries.size());
  const std::size_t done = sample_nodes_among(method, queries, all, threads);
  sample_in_chunks(method, queries.subspan(done), threads, false,
                   [&](std::size_t first, const auto& samples) {
                     std::ranges::transform(samples, &all[done + first], &Sample::value);
                   });
  return all;
}

AnyInterpolator facet_interpolator(const Terrain& terrain) {
  return std::make_unique<Facets>(terrain);
}

AnyInterpolator inverse_distance_interpolator(const Terrain& terrain,
                                              const InverseDistanceOptions& options) {
  return std::make_unique<InverseDistance>(terrain, options);
}

AnyInterpolator extrapolating(const Terrain& terrain, AnyInterpolator inner) {
  return std::make_unique<Extrapolating>(terrain, std::move(inner));
}

}  // namespace tinbench
