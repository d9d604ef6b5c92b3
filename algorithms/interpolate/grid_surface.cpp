// The methods that read a surface from heights on a regular grid.

#include "algorithms/core/errors.hpp"
#include "algorithms/interpolate/interpolator.hpp"
#include "algorithms/triangulate/grid_tin.hpp"

namespace tinbench {
namespace {

/// The points themselves, if they fill at least half of a lattice.
std::optional<Raster> own_raster(const Terrain& terrain) try {
  const grid_tin::Grid grid = grid_tin::recognise(terrain.points());
  if (2 * terrain.points().size() < grid.nodes.size()) return std::nullopt;
  return grid_tin::to_raster(grid, terrain.heights());
} catch (const NotApplicable&) {
  return std::nullopt;
}

/// The heights at the nodes of a lattice that are near a terrain, which may fill little of its box.
class NodeHeights {
 public:
  NodeHeights(const Terrain& terrain, double cell) {
    if (terrain.mesh().origin.empty()) return;
    if (std::optional<Raster> own = cell == 0 ? own_raster(terrain) : std::nullopt) {
      lattice = own->lattice;
      values_.assign(own->values.begin(), own->values.end());
      for (std::size_t row = 0; row < lattice.rows; ++row)
        runs_.push_back({row * lattice.columns, row * lattice.columns});
      return;
    }
    // Nodes at the corners of the cells that cover the data.
    const double step = cell > 0 ? cell : terrain.spacing();
    const Box box = terrain.bounds();
    const Point first{std::floor(box.low.x / step), std::floor(box.low.y / step)};
    const Point cells = Point{std::ceil(box.high.x / step), std::ceil(box.high.y / step)} - first;
    const double share = terrain.spacing() * terrain.spacing() * terrain.mesh().triangle_count() /
                         2 / (box.width() * box.height());
    // A lattice that is too large is refused, unless it is mostly empty.
    if (std::max({cells.x * cells.y * share, 8 * cells.x, 8 * cells.y}) > max_raster_cells)
      lattice_over(box, step);
    lattice = {step * first,
               {step, step},
               static_cast<std::size_t>(std::max(cells.x, 1.0)) + 1,
               static_cast<std::size_t>(std::max(cells.y, 1.0)) + 1};
    resample_near(terrain);
  }

  [[nodiscard]] double at(std::size_t column, std::size_t row) const {
    const std::size_t node = row * lattice.columns + column;
    const Run& run = std::ranges::upper_bound(runs_, node, {}, &Run::node)[-1];
    return values_[run.place + node - run.node];
  }

  Lattice lattice{};

 private:
  /// Successive nodes of a row, from this one on, and the place of its height.
  struct Run {
    std::size_t node;
    std::size_t place;
  };

  /// From the 7 nearest points, by inverse square distance (Herva 2009, 7.3.2).
  void resample_near(const Terrain& terrain) {
    const AnyInterpolator method = inverse_distance_interpolator(terrain, {.extrapolate = true});
    const double reach = 1.01 * lattice.step.y + 4 * terrain.rounding();
    const auto column_at = [&](double x) {
      return static_cast<std::size_t>(std::clamp((x - lattice.origin.x) / lattice.step.x, 0.0,
                                                 static_cast<double>(lattice.columns - 1)));
    };
    std::vector<Outline::Stretch> stretches;
    std::vector<Point> nodes;
    std::vector<Sample> samples;
    for (std::size_t row = 0; row < lattice.rows; ++row) {
      const double y = lattice.node(0, row).y;
      terrain.cover({y - reach, y + reach}, stretches);
      nodes.clear();
      for (std::size_t column = 0; const auto [low, high] : stretches) {
        column = std::max(column, column_at(low - reach));
        runs_.push_back({row * lattice.columns + column, values_.size() + nodes.size()});
        for (; column <= column_at(high + reach); ++column)
          nodes.push_back(lattice.node(column, row));
      }
      samples.resize(nodes.size());
      method->sample(nodes, samples, false);
      for (const Sample& sample : samples) values_.push_back(sample.value);
    }
  }

  std::vector<Run> runs_;
  std::vector<double> values_;
};

class GridSurface : public Interpolator {
 public:
  GridSurface(const Terrain& terrain, GridForm form, double cell)
      : terrain_(terrain), form_(form), raster_(terrain, cell) {}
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
  NodeHeights raster_;
};

}  // namespace

AnyInterpolator grid_interpolator(const Terrain& terrain, GridForm form, double cell) {
  return std::make_unique<GridSurface>(terrain, form, cell);
}

}  // namespace tinbench
