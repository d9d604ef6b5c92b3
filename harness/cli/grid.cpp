#include "algorithms/core/parallel.hpp"
#include "datasets/gis/rasters.hpp"
#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"
#include "harness/cli/common.hpp"
#include "harness/gridding.hpp"
#include "harness/maps.hpp"

namespace tinbench::cli {
namespace {

/// In the input's own system. Without a cell size, a raster keeps its cells, and other data gets
/// the point spacing, to two digits.
Lattice choose_lattice(const SurfaceModel& model, std::optional<double> cell,
                       const std::optional<Box>& extent) {
  const auto& [data, frame] = model.loaded();
  if (data.lattice && !cell && !extent) return *data.lattice;
  if (data.points.empty()) refuse(data.name, "it has no points");
  std::vector<Point> points = frame.is_active() ? data.points : std::vector<Point>();
  frame.restore(points);
  const Box box = frame.is_active() ? bounding_box(points) : model.terrain().bounds();
  if (!cell)
    cell = *parse_number(fmt::format(
        "{:.2g}", model.terrain().spacing() *
                      (frame.is_active() ? box.height() / model.terrain().bounds().height() : 1)));
  return extent ? lattice_from_corner(*extent, *cell) : lattice_over(box, *cell);
}

void write_picture(const SurfaceModel& model, const Lattice& lattice, Product product,
                   const std::string& path) {
  const bool relief = product == Product::relief || product == Product::elevation;
  const Raster values = model.grid(lattice, relief ? Product::elevation : product);
  if (product == Product::hillshade) return write_file(path, raster_png(values, "grey", 0, 1));
  double low = Box::infinity;
  double high = -Box::infinity;
  for (const double value : values.values) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  write_file(path, raster_png(values, "terrain", low, high,
                              relief ? model.grid(lattice, Product::hillshade).values
                                     : std::vector<double>()));
  tell(fmt::format("colours run from green at {:.6g} to white at {:.6g}", low, high));
}

}  // namespace

int grid(Arguments& arguments) {
  std::vector<std::string> sources;
  std::string spec;
  std::string output;
  std::optional<double> cell;
  std::optional<Box> extent;
  Product product = Product::elevation;
  bool extrapolate = false;
  LoadOptions load;
  SurfaceOptions surface{.threads = available_threads()};
  arguments.list("DATA", "", sources, "Points, or a mesh whose triangles are kept");
  arguments.text("-m,--method", "METHOD", spec,
                 "See `tinbench list` (natural-neighbor, or facet on a mesh)");
  arguments.number("--cell", cell, positive,
                   "The cell size, in the data's unit (the point spacing)");
  add_box(arguments, "--extent", extent,
          "The raster's outer edges (the data's bounds, rounded out to whole cells)");
  arguments.choice("--product", product_names, product, "What each cell holds (elevation)");
  arguments.flag("--extrapolate", extrapolate, "Give a value outside the data too");
  arguments.text("-o,--output", "RASTER", output, "A .tif or .asc raster, or a .png picture")
      .required();
  add_threads(arguments, surface.threads);
  add_surface_options(arguments, surface);
  add_load_options(arguments, load);
  arguments.parse({"tile.laz --cell 1 --max-edge 20 -o dem.tif",
                   "tile.laz --product hillshade -o shade.png",
                   "survey.csv -m gwr --product uncertainty -o error.tif"});
  const bool picture = extension_of(output) == ".png";
  if (!picture && (!is_raster_name(output) || product == Product::relief))
    refuse(output, "the name must end in .tif, .tiff or .asc, or for a picture, .png");

  const SurfaceModel model(load_surface(sources, load, surface), spec, extrapolate,
                           surface.threads);
  const Lattice lattice = choose_lattice(model, cell, extent);
  if (picture) {
    write_picture(model, lattice, product, output);
  } else {
    write_raster(model.grid(lattice, product), model.loaded().data.crs,
                 std::string(split(product_names, '|')[static_cast<std::size_t>(product)]), output);
  }
  model.tell_fallbacks();
  tell(fmt::format("wrote {} x {} cells of {} to {}", lattice.columns, lattice.rows, lattice.step.x,
                   output));
  return status::fine;
}

}  // namespace tinbench::cli
