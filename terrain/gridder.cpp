#include "terrain/gridder.hpp"

#include "algorithms/core/hash.hpp"
#include "algorithms/core/parallel.hpp"
#include "algorithms/core/tuning.hpp"
#include "datasets/text/strings.hpp"
#include "platform/stopwatch.hpp"

namespace tinbench::terrain {
namespace {

double derive(Product product, Derivatives d, double height_scale) {
  d = {height_scale * d.gradient, height_scale * d.xx, height_scale * d.yy, height_scale * d.xy};
  switch (product) {
    case Product::slope: return d.slope();
    case Product::aspect: return d.aspect();
    case Product::profile_curvature: return d.profile_curvature();
    case Product::contour_curvature: return d.contour_curvature();
    case Product::tangential_curvature: return d.tangential_curvature();
    case Product::streamline_curvature: return d.streamline_curvature();
    default: return d.hillshade();
  }
}

/// Central differences over the eight neighbours at a distance of `step`.
Derivatives by_differences(const Interpolator& method, Point p, double step) {
  std::array<Point, 9> stencil{};
  std::array<Sample, 9> z;
  for (std::size_t i = 0; i < 9; ++i)
    stencil[i] = GridGeometry{p - Point{step, step}, {step, step}}.node(i % 3, i / 3);
  method.sample(stencil, z, false);
  return {(0.5 / step) * Point{z[5].value - z[3].value, z[7].value - z[1].value},
          (z[3].value - 2 * z[4].value + z[5].value) / (step * step),
          (z[1].value - 2 * z[4].value + z[7].value) / (step * step),
          (z[0].value - z[2].value - z[6].value + z[8].value) / (4 * step * step)};
}

}  // namespace

std::string name_of(Product product) {
  return std::string(split(product_names, '|')[static_cast<std::size_t>(product)]);
}

Gridder::Gridder(const Interpolator& method, const Options& options, const LocalFrame& frame)
    : method_(method), options_(options), frame_(frame), samplers_(options.threads) {
  std::array cell{options.geometry.node(0, 0), options.geometry.node(0, 1)};
  frame.project(cell);
  step_ = std::sqrt(squared_length(cell[1] - cell[0]));
  if (options.max_error > 0 && options.product == Product::elevation && !frame.is_active())
    adaptive_.emplace(method, options.geometry, options.max_error);
}

std::vector<Raster> Gridder::grid(std::span<const Window> windows) {
  struct Piece {
    Window window;
    GridView out;
    std::vector<Point> projected;
  };
  const std::size_t most_columns = 4 * tuning.scan_block;
  const std::size_t most_rows = adaptive_ ? most_columns : tuning.scan_block;
  std::vector<Raster> rasters;
  rasters.reserve(windows.size());
  std::vector<Piece> pieces;
  for (const Window& window : windows) {
    Raster& raster = rasters.emplace_back(window.of(options_.geometry));
    for (std::size_t row = 0; row < window.rows; row += most_rows) {
      for (std::size_t column = 0; column < window.columns; column += most_columns)
        pieces.push_back({{window.column + column, window.row + row,
                           std::min(most_columns, window.columns - column),
                           std::min(most_rows, window.rows - row)},
                          {&raster.at(column, row), static_cast<std::ptrdiff_t>(window.columns)}});
    }
  }
  // PROJ is not for several threads, so nodes in degrees are projected first.
  for (auto& [window, out, projected] : pieces) {
    for (std::size_t i = 0; frame_.is_active() && i < window.size(); ++i)
      projected.push_back(options_.geometry.node(window.column + i % window.columns,
                                                 window.row + i / window.columns));
    frame_.project(projected);
  }
  parallel_for(options_.threads, pieces.size(), [&](std::size_t i, std::size_t worker) {
    const auto& [window, out, projected] = pieces[i];
    if (options_.product == Product::elevation && projected.empty())
      fill_heights(window, out, worker);
    else
      fill_by_rows(window, projected, out);
  });
  return rasters;
}

std::vector<std::array<std::size_t, 2>> Gridder::covered_columns(Window window) const {
  const auto [terrain, goes_beyond] = method_.domain();
  if (terrain == nullptr || goes_beyond || frame_.is_active()) return {{0, window.columns}};
  const Lattice part = window.of(options_.geometry);
  std::vector<Outline::Stretch> stretches;
  terrain->cover({part.origin.y, options_.geometry.node(0, window.row + window.rows - 1).y},
                 stretches);
  const auto column_at = [&](double x, double more) {
    return static_cast<std::size_t>(std::clamp(std::floor((x - part.origin.x) / part.step.x) + more,
                                               0.0, static_cast<double>(window.columns)));
  };
  std::vector<std::array<std::size_t, 2>> ranges;
  for (const auto [low, high] : stretches) {
    const std::size_t begin = std::max(column_at(low, 0), ranges.empty() ? 0 : ranges.back()[1]);
    if (begin < column_at(high, 2)) ranges.push_back({begin, column_at(high, 2)});
  }
  return ranges;
}

void Gridder::keep_covered(std::vector<Window>& windows) const {
  Window band{};
  std::vector<std::array<std::size_t, 2>> ranges;
  std::erase_if(windows, [&](const Window& window) {
    if (band.row != window.row || band.rows != window.rows) {
      band = {0, window.row, options_.geometry.columns, window.rows};
      ranges = covered_columns(band);
    }
    return std::ranges::none_of(ranges, [&](const auto& range) {
      return range[0] < window.column + window.columns && range[1] > window.column;
    });
  });
}

void Gridder::fill_heights(Window window, GridView out, std::size_t worker) {
  if (!samplers_[worker]) samplers_[worker] = std::make_unique<GridSampler>(method_);
  if (adaptive_) return adaptive_->fill(window, *samplers_[worker], out);
  std::vector<double> xs(window.columns);
  std::vector<double> ys(window.rows);
  for (std::size_t i = 0; i < xs.size(); ++i)
    xs[i] = options_.geometry.node(window.column + i, 0).x;
  for (std::size_t i = 0; i < ys.size(); ++i) ys[i] = options_.geometry.node(0, window.row + i).y;
  samplers_[worker]->fill(xs, ys, out);
}

void Gridder::fill_by_rows(Window window, Points projected, GridView out) const {
  std::vector<Point> nodes;
  for (std::size_t row = 0; row < window.rows; ++row) {
    for (const auto [begin, end] :
         covered_columns({window.column, window.row + row, window.columns, 1})) {
      nodes.clear();
      for (std::size_t i = begin; i < end; ++i)
        nodes.push_back(projected.empty()
                            ? options_.geometry.node(window.column + i, window.row + row)
                            : projected[row * window.columns + i]);
      fill_row(nodes, {&out.at(begin, row), nodes.size()});
    }
  }
}

void Gridder::fill_row(Points nodes, std::span<double> out) const {
  const Product product = options_.product;
  const double height_scale = options_.height_scale;
  if (is_uncertainty(product)) {
    std::vector<Uncertainty> stated(nodes.size());
    method_.uncertainty(nodes, stated);
    std::ranges::transform(stated, out.begin(), [&](const Uncertainty& u) {
      if (product == Product::prediction_interval) return u.prediction_interval;
      return product == Product::variance ? u.standard_error * u.standard_error : u.standard_error;
    });
  } else if (is_curvature(product)) {
    std::vector<Derivatives> found(nodes.size());
    if (!method_.derivatives(nodes, found))
      std::ranges::transform(nodes, found.begin(),
                             [&](Point p) { return by_differences(method_, p, step_); });
    std::ranges::transform(found, out.begin(),
                           [&](const Derivatives& d) { return derive(product, d, height_scale); });
  } else {
    std::vector<Sample> samples(nodes.size());
    method_.sample(nodes, samples, product != Product::elevation);
    std::ranges::transform(samples, out.begin(), [&](const Sample& s) {
      return product == Product::elevation ? s.value : derive(product, {s.gradient}, height_scale);
    });
  }
}

Gridder::Trial Gridder::try_out() const {
  const GridGeometry& geometry = options_.geometry;
  const std::size_t rows = std::min<std::size_t>(geometry.rows, 32);
  std::vector<Point> nodes;
  double cells = 0;
  for (std::size_t i = 0; i < rows; ++i) {
    const std::size_t row = (2 * i + 1) * geometry.rows / (2 * rows);
    const auto ranges = covered_columns({0, row, geometry.columns, 1});
    for (const auto [begin, end] : ranges) cells += static_cast<double>(end - begin);
    if (ranges.empty()) continue;
    const auto [begin, end] = ranges[i % ranges.size()];
    nodes.push_back(geometry.node(begin + pick(hash(i), end - begin), row));
  }
  if (nodes.empty()) return {0, 0};
  frame_.project(nodes);
  // Each is timed when it is asked again, as in a grid, where the last query was near.
  double seconds = 0;
  for (const Point& node : nodes) {
    std::array<Sample, 2> samples;
    method_.sample({&node, 1}, {samples.data(), 1}, false);
    const Stopwatch clock;
    method_.sample(std::array{node, node}, samples, false);
    seconds += clock.seconds() / 2;
  }
  return {cells * static_cast<double>(geometry.rows) / static_cast<double>(rows),
          seconds / static_cast<double>(nodes.size())};
}

}  // namespace tinbench::terrain
