#include "terrain/gridding.hpp"

#include <fmt/core.h>

#include "algorithms/core/errors.hpp"
#include "datasets/gis/rasters.hpp"
#include "datasets/io/output.hpp"
#include "datasets/text/strings.hpp"
#include "platform/notes.hpp"
#include "platform/step.hpp"
#include "reports/raster_pictures.hpp"
#include "reports/text.hpp"
#include "terrain/error_sample.hpp"
#include "terrain/methods/space_time_methods.hpp"
#include "terrain/overshoot.hpp"

namespace tinbench::terrain {
namespace {

std::string default_method(const Surface& surface) {
  if (surface.input().data.is_delaunay) return default_spec;
  return std::string(std::ranges::find_if(surface_methods(), [](const SurfaceMethod& method) {
                       return method.is(SurfaceMethod::planar);
                     })->name);
}

}  // namespace

GridGeometry choose_geometry(const CellOptions& cells, const Box& bounds,
                             const std::optional<GridGeometry>& own, double spacing) {
  if (cells.like) return *cells.like->grid;
  if (own && !cells.size && !cells.extent) return *own;
  const double step = cells.size.value_or(*parse_number(fmt::format("{:.2g}", spacing)));
  return cells.extent ? lattice_from_corner(*cells.extent, step) : lattice_over(bounds, step);
}

GridGeometry choose_geometry(const CellOptions& cells, const Dataset& data) {
  return choose_geometry(cells, bounding_box(data.points), data.grid,
                         default_cell(data.points, !data.times.empty()));
}

SurfaceModel::SurfaceModel(const Surface& surface, const std::string& spec, bool extrapolate,
                           int threads, double max_error)
    : surface_(surface),
      choice_(spec.empty() ? default_method(surface) : spec),
      method_(choice_.make(surface.tin(), extrapolate)),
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
  add_note(fmt::format("colours run from green at {:.6g} to white at {:.6g}", low, high));
}

void SurfaceModel::log_caveats() const {
  const SurfaceMethod& method = *choice_.method;
  const auto follows = [](const SurfaceMethod& m) {
    return m.is(SurfaceMethod::follows_breaklines);
  };
  if (!surface_.input().data.segments.empty() && !follows(method))
    add_note(fmt::format("{} takes no notice of breaklines; {} do", method.name,
                         names_of(surface_methods(), follows)));
  if (method.remarks == nullptr) return;
  for (const std::string& remark : method.remarks(method_->figures()))
    add_note(fmt::format("{}: {}", method.name, remark));
}

Raster SurfaceModel::grid(const GridGeometry& geometry, Product product) const {
  const Step step("gridding");
  Raster cells = gridder(geometry, product).grid({0, 0, geometry.columns, geometry.rows});
  if (product != Product::elevation) return cells;
  Overshoot overshoot;
  overshoot.add_data(surface_.tin().heights());
  overshoot.add_cells(cells);
  overshoot.warn();
  if (max_error_ > 0 && !surface_.frame().is_active()) {
    ErrorSample sample;
    sample.add_cells(cells);
    sample.report(*method_, max_error_, threads_);
  }
  return cells;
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
  Overshoot overshoot;
  overshoot.add_data(surface_.tin().heights());
  ErrorSample sample;
  // The writer compresses one batch while the next is filled.
  const std::size_t batch = 4 * static_cast<std::size_t>(threads_);
  for (std::size_t first = 0; first < tiles.size(); first += batch) {
    const auto some = std::span(tiles).subspan(first, std::min(batch, tiles.size() - first));
    const std::vector<Raster> parts = filler.grid(some);
    for (std::size_t i = 0; i < some.size(); ++i) {
      if (product == Product::elevation) overshoot.add_cells(parts[i]);
      if (max_error_ > 0 && !surface_.frame().is_active()) sample.add_cells(parts[i]);
      writer.write(parts[i], 0, some[i].column, some[i].row);
    }
    Step::advance(static_cast<double>(first + some.size()) / static_cast<double>(tiles.size()));
  }
  writer.commit();
  overshoot.warn();
  sample.report(*method_, max_error_, threads_);
  if (product == Product::standard_error)
    add_note(
        "the cells are standard errors, in the unit of height; --product variance gives their "
        "squares");
}

Gridder SurfaceModel::gridder(const GridGeometry& geometry, Product product) const {
  if (is_uncertainty(product)) require_uncertainty(*choice_.method);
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
  add_note(fmt::format(
      "this will be slow, about {:.0f} s for {} cells{}. For less: --max-error E fills smooth "
      "stretches from a coarser grid; or use a larger --cell, -m facet, or --max-edge to leave out "
      "wide gaps",
      std::ceil(seconds / threads_), reports::format_number(std::round(cells)),
      has_slow_cells ? " that each depend on very many points" : ""));
}

}  // namespace tinbench::terrain
