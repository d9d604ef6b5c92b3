#include "terrain/gridding.hpp"

#include <fmt/core.h>

#include "algorithms/core/errors.hpp"
#include "algorithms/interpolate/gwr.hpp"
#include "datasets/gis/rasters.hpp"
#include "datasets/io/output.hpp"
#include "datasets/io/step.hpp"
#include "datasets/text/strings.hpp"
#include "harness/families/grid.hpp"
#include "harness/process/progress.hpp"
#include "harness/results/raster_pictures.hpp"
#include "reports/text.hpp"

namespace tinbench::terrain {
namespace {

std::string default_method(const Surface& surface) {
  const Family& family = interpolate_family();
  return surface.input().data.is_delaunay ? family.default_module
                                          : module_with(family, Module::planar).name;
}

}  // namespace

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
                           int threads, double max_error)
    : surface_(surface),
      selection_(select_method(spec.empty() ? default_method(surface) : spec)),
      method_(selection_.module.interpolator(surface.tin(), selection_.settings, extrapolate)),
      threads_(threads),
      max_error_(max_error) {}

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

Raster SurfaceModel::grid(const GridGeometry& geometry, Product product) const {
  const Step step("gridding");
  return gridder(geometry, product).grid({0, 0, geometry.columns, geometry.rows});
}

void SurfaceModel::write(const GridGeometry& geometry, Product product,
                         const std::string& path) const {
  const Step step("gridding");
  Gridder filler = gridder(geometry, product);
  std::vector<Window> tiles = RasterWriter::tiles_of(geometry);
  const std::size_t all = tiles.size();
  filler.keep_covered(tiles);
  RasterWriter writer(path, geometry, surface_.crs(), name_of(product), {name_of(product)}, {},
                      {.by_tiles = true, .empty_tiles = all - tiles.size(), .threads = threads_});
  // The writer compresses one batch while the next is filled.
  const std::size_t batch = 4 * static_cast<std::size_t>(threads_);
  for (std::size_t first = 0; first < tiles.size(); first += batch) {
    const auto some = std::span(tiles).subspan(first, std::min(batch, tiles.size() - first));
    const std::vector<Raster> parts = filler.grid(some);
    for (std::size_t i = 0; i < some.size(); ++i)
      writer.write(parts[i], 0, some[i].column, some[i].row);
    Step::advance(static_cast<double>(first + some.size()) / static_cast<double>(tiles.size()));
  }
  writer.commit();
}

Gridder SurfaceModel::gridder(const GridGeometry& geometry, Product product) const {
  return {*method_,
          {geometry, product, surface_.crs().height_scale(), threads_, max_error_},
          surface_.frame()};
}

void SurfaceModel::warn_if_slow(const GridGeometry& geometry) const {
  // An ordinary query takes about a microsecond, and a scan an eighth of a query's time.
  constexpr double slow_query = 10e-6;
  const auto [cells, seconds_each] = gridder(geometry, Product::elevation).try_out();
  const double seconds = cells * seconds_each / (method_->scanner() ? 8 : 1);
  const bool has_slow_cells = seconds_each > slow_query;
  if (max_error_ > 0 || seconds < (has_slow_cells ? 1 : 60.0 * threads_)) return;
  log_message(fmt::format(
      "this will be slow, about {:.0f} s for {} cells{}. For less: --max-error E fills smooth "
      "stretches from a coarser grid; or use a larger --cell, -m facet, or --max-edge to leave out "
      "wide gaps",
      std::ceil(seconds / threads_), reports::format_number(std::round(cells)),
      has_slow_cells ? " that each depend on very many points" : ""));
}

}  // namespace tinbench::terrain
