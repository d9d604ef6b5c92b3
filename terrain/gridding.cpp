#include "terrain/gridding.hpp"

#include <fmt/core.h>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/parallel.hpp"
#include "algorithms/interpolate/gwr.hpp"
#include "datasets/io/output.hpp"
#include "datasets/io/step.hpp"
#include "datasets/text/strings.hpp"
#include "harness/families/grid.hpp"
#include "harness/process/progress.hpp"
#include "harness/results/raster_pictures.hpp"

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

std::string default_method(const Surface& surface) {
  const Family& family = interpolate_family();
  return surface.input().data.is_delaunay ? family.default_module
                                          : module_with(family, Module::planar).name;
}

}  // namespace

std::string name_of(Product product) {
  return std::string(split(product_names, '|')[static_cast<std::size_t>(product)]);
}

GridGeometry choose_geometry(const CellOptions& cells, const Box& bounds,
                             const std::optional<GridGeometry>& own, double spacing) {
  if (own && !cells.size && !cells.extent) return *own;
  const double step = cells.size.value_or(*parse_number(fmt::format("{:.2g}", spacing)));
  return cells.extent ? lattice_from_corner(*cells.extent, step) : lattice_over(bounds, step);
}

GridGeometry choose_geometry(const CellOptions& cells, const Dataset& data) {
  return choose_geometry(cells, bounding_box(data.points), data.grid,
                         space_time::default_cell(data));
}

SurfaceModel::SurfaceModel(const Surface& surface, const std::string& spec, bool extrapolate,
                           int threads)
    : surface_(surface),
      selection_(select_method(spec.empty() ? default_method(surface) : spec)),
      method_(selection_.module.interpolator(surface.tin(), selection_.settings, extrapolate)),
      threads_(threads) {}

GridGeometry SurfaceModel::geometry_for(const CellOptions& cells) const {
  const Terrain& tin = surface_.tin();
  const Box& bounds = surface_.input_bounds();
  const double scale = surface_.frame().is_active() ? bounds.height() / tin.bounds().height() : 1;
  return choose_geometry(cells, bounds, surface_.input().data.grid, scale * tin.spacing());
}

void SurfaceModel::write_picture(const GridGeometry& geometry, Product product,
                                 const std::string& path) const {
  const bool relief = product == Product::relief || product == Product::elevation;
  const Raster values = grid(geometry, relief ? Product::elevation : product);
  if (product == Product::hillshade) return write_file(path, raster_png(values, "grey", 0, 1));
  double low = Box::infinity;
  double high = -Box::infinity;
  for (const double value : values.values) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  write_file(
      path, raster_png(values, "terrain", low, high,
                       relief ? grid(geometry, Product::hillshade).values : std::vector<double>()));
  log_message(fmt::format("colours run from green at {:.6g} to white at {:.6g}", low, high));
}

void SurfaceModel::log_caveats() const {
  const Module& module = selection_.module;
  const auto follows = [](const Module& m) { return m.is(Module::follows_breaklines); };
  if (!surface_.input().data.segments.empty() && !follows(module)) {
    log_message(fmt::format("{} takes no notice of breaklines; {} do", module.name,
                            join(module_names(interpolate_family(), follows), ", ")));
  }
  const auto* gwr = dynamic_cast<const Gwr*>(method_.get());
  if (gwr != nullptr && gwr->fallbacks() > 0)
    log_message(fmt::format("{}: {} neighbourhoods were singular, and got a simpler model",
                            module.name, gwr->fallbacks()));
}

void Gridder::fill_row(Points nodes, Product product, double step, std::span<double> out) const {
  const auto* gwr = dynamic_cast<const Gwr*>(&method);
  if (gwr != nullptr && (is_curvature(product) || is_uncertainty(product))) {
    std::vector<Gwr::Fit> fits(nodes.size());
    gwr->fit(nodes, fits);
    std::ranges::transform(fits, out.begin(), [&](const Gwr::Fit& fit) {
      if (is_curvature(product)) return derive(product, fit.derivatives(), height_scale);
      return product == Product::standard_error ? fit.standard_error : fit.prediction_interval;
    });
  } else if (is_curvature(product)) {
    std::ranges::transform(nodes, out.begin(), [&](Point p) {
      return derive(product, by_differences(method, p, step), height_scale);
    });
  } else {
    std::vector<Sample> samples(nodes.size());
    method.sample(nodes, samples, product != Product::elevation);
    std::ranges::transform(samples, out.begin(), [&](const Sample& s) {
      return product == Product::elevation ? s.value : derive(product, {s.gradient}, height_scale);
    });
  }
}

Raster Gridder::grid(const GridGeometry& geometry, Window window, Product product,
                     const LocalFrame& frame) const {
  if (is_uncertainty(product) && dynamic_cast<const Gwr*>(&method) == nullptr)
    throw InputError(no_uncertainty);
  // PROJ is not for several threads, so nodes in degrees are projected first.
  Raster raster(window.of(geometry));
  std::vector<Point> projected =
      frame.is_active() ? nodes_of(raster.lattice) : std::vector<Point>();
  std::array cell{geometry.node(0, 0), geometry.node(0, 1)};
  frame.project(projected);
  frame.project(cell);
  parallel_for(threads, window.rows, [&](std::size_t row, std::size_t /*worker*/) {
    std::vector<Point> nodes(window.columns);
    for (std::size_t i = 0; i < nodes.size(); ++i)
      nodes[i] = projected.empty() ? geometry.node(window.column + i, window.row + row)
                                   : projected[row * nodes.size() + i];
    fill_row(nodes, product, std::sqrt(squared_length(cell[1] - cell[0])),
             std::span(raster.values).subspan(row * window.columns, window.columns));
  });
  return raster;
}

Raster SurfaceModel::grid(const GridGeometry& geometry, Product product) const {
  const Step step("gridding");
  return Gridder{*method_, surface_.crs().height_scale(), threads_}.grid(
      geometry, {0, 0, geometry.columns, geometry.rows}, product, surface_.frame());
}

}  // namespace tinbench::terrain
