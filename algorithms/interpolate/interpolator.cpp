#include "algorithms/interpolate/interpolator.hpp"

#include "algorithms/core/errors.hpp"
#include "algorithms/core/parallel.hpp"
#include "algorithms/interpolate/grid_queries.hpp"
#include "algorithms/interpolate/inverse_distance.hpp"
#include "algorithms/triangulate/grid_tin.hpp"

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
  void sample(Points queries, std::span<Sample> out, bool /*gradients*/) const override {
    std::vector<KdTree::Neighbour> neighbours;
    sample_inside(terrain_, queries, out, options_.extrapolate,
                  [&](Terrain::Location /*at*/, Point p) {
                    tree_.nearest_by_position(terrain_.points(), p, options_.neighbours,
                                              options_.radius, neighbours);
                    return inverse_distance(neighbours, terrain_.points(), terrain_.heights(), p,
                                            options_.power);
                  });
  }
  [[nodiscard]] Domain domain() const override { return {&terrain_, options_.extrapolate}; }

 private:
  const Terrain& terrain_;
  InverseDistanceOptions options_;
  KdTree tree_;
};

/// The points themselves, if they fill at least half of a lattice.
std::optional<Raster> own_raster(const Terrain& terrain) try {
  const grid_tin::Grid grid = grid_tin::recognise(terrain.points());
  if (2 * terrain.points().size() < grid.nodes.size()) return std::nullopt;
  return grid_tin::to_raster(grid, terrain.heights());
} catch (const NotApplicable&) {
  return std::nullopt;
}

Raster raster_for(const Terrain& terrain, double cell) {
  if (terrain.mesh().origin.empty()) return {};
  if (std::optional<Raster> own = cell == 0 ? own_raster(terrain) : std::nullopt)
    return std::move(*own);
  // Nodes at the corners of the cells that cover the data.
  Lattice lattice = lattice_over(terrain.bounds(), cell > 0 ? cell : terrain.spacing());
  lattice = {lattice.origin - 0.5 * lattice.step, lattice.step, lattice.columns + 1,
             lattice.rows + 1};
  return resample(terrain.points(), terrain.heights(), lattice);
}

class Grid : public Interpolator {
 public:
  Grid(const Terrain& terrain, GridForm form, double cell)
      : terrain_(terrain), form_(form), raster_(raster_for(terrain, cell)) {}
  void sample(Points queries, std::span<Sample> out, bool /*gradients*/) const override {
    sample_inside(terrain_, queries, out, false,
                  [&](Terrain::Location /*at*/, Point p) { return read(p); });
  }
  [[nodiscard]] Domain domain() const override { return {&terrain_}; }

 private:
  [[nodiscard]] Sample read(Point p) const {
    const Lattice& lattice = raster_.lattice;
    const auto split = [](double position, std::size_t nodes) {
      const double whole = std::clamp(std::floor(position), 0.0, static_cast<double>(nodes - 2));
      return std::pair(static_cast<std::size_t>(whole), position - whole);
    };
    const auto [column, u] = split((p.x - lattice.origin.x) / lattice.step.x, lattice.columns);
    const auto [row, v] = split((p.y - lattice.origin.y) / lattice.step.y, lattice.rows);
    if (form_ == GridForm::cell)
      return {raster_.at(column + (u < 0.5 ? 0 : 1), row + (v < 0.5 ? 0 : 1)), {0, 0}};
    const double low_left = raster_.at(column, row);
    const double low_right = raster_.at(column + 1, row);
    const double top_left = raster_.at(column, row + 1);
    const double top_right = raster_.at(column + 1, row + 1);
    const auto sloped = [&](double value, double du, double dv) {
      return Sample{value, {du / lattice.step.x, dv / lattice.step.y}};
    };
    if (form_ == GridForm::bilinear) {
      return sloped(
          std::lerp(std::lerp(low_left, low_right, u), std::lerp(top_left, top_right, u), v),
          std::lerp(low_right - low_left, top_right - top_left, v),
          std::lerp(top_left - low_left, top_right - low_right, u));
    }
    if (u + v <= 1)
      return sloped(low_left + u * (low_right - low_left) + v * (top_left - low_left),
                    low_right - low_left, top_left - low_left);
    return sloped(top_right + (1 - u) * (top_left - top_right) + (1 - v) * (low_right - top_right),
                  top_right - top_left, top_right - low_right);
  }

  const Terrain& terrain_;
  GridForm form_;
  Raster raster_;
};

class Extrapolating : public Interpolator {
 public:
  Extrapolating(const Terrain& terrain, AnyInterpolator inner)
      : inner_(std::move(inner)), nearest_(terrain, {.neighbours = 1, .extrapolate = true}) {}
  void sample(Points queries, std::span<Sample> out, bool gradients) const override {
    inner_->sample(queries, out, gradients);
    for (std::size_t i = 0; i < queries.size(); ++i) {
      if (std::isnan(out[i].value))
        nearest_.sample(queries.subspan(i, 1), out.subspan(i, 1), gradients);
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

AnyInterpolator grid_interpolator(const Terrain& terrain, GridForm form, double cell) {
  return std::make_unique<Grid>(terrain, form, cell);
}

AnyInterpolator extrapolating(const Terrain& terrain, AnyInterpolator inner) {
  return std::make_unique<Extrapolating>(terrain, std::move(inner));
}

}  // namespace tinbench
