#include "algorithms/core/parallel.hpp"
#include "cli/options.hpp"
#include "cli/survey_options.hpp"
#include "datasets/gis/rasters.hpp"
#include "datasets/io/input.hpp"
#include "datasets/surveys.hpp"
#include "datasets/text/strings.hpp"
#include "harness/results/raster_pictures.hpp"
#include "terrain/gridding.hpp"
#include "terrain/out_of_core/tiled_grid.hpp"

namespace tinbench::cli {
namespace {

/// In the input's own system.
Lattice choose_lattice(const SurfaceModel& model, std::optional<double> cell,
                       const std::optional<Box>& extent) {
  const auto& [data, frame] = model.loaded();
  if (!frame.is_active()) return lattice_for(data, cell, extent, model.terrain().spacing());
  Dataset degrees{.points = data.points, .lattice = data.lattice};
  frame.restore(degrees);
  return lattice_for(degrees, cell, extent,
                     model.terrain().spacing() * bounding_box(degrees.points).height() /
                         model.terrain().bounds().height());
}

void write_cube(const TerranniJob& job, const std::string& path) {
  const std::vector<double> years = job.years();
  std::vector<std::string> names(std::max<std::size_t>(years.size(), 1), "elevation");
  for (std::size_t i = 0; i < years.size(); ++i) names[i] = fmt::format("{:.7g}", years[i]);
  RasterWriter writer(path, job.lattice, job.data.crs, names, years);
  terranni::grid(job.problem, job.model, job.plan,
                 [&](const Raster& part, std::size_t slice, std::size_t column, std::size_t row) {
                   writer.write(part, slice, column, row);
                 });
  writer.commit();
  tell(fmt::format("wrote {} x {} x {} cells of {} to {}", job.lattice.columns, job.lattice.rows,
                   names.size(), job.lattice.step.y, path));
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
  SurveyOptions survey;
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
  std::string scheduler;
  arguments.text("--scheduler", "ADDRESS", scheduler, "Spread the tiles over this Dask cluster");
  add_survey_options(arguments, survey,
                     "Work in tiles that keep within this, such as 1G; an interrupted run resumes");
  add_surface_options(arguments, surface);
  add_load_options(arguments, load);
  arguments.parse({"tile.laz --cell 1 --max-edge 20 -o dem.tif",
                   "tiles/ --cell 1 --memory 1G -o county.tif",
                   "tile.laz --product hillshade -o shade.png",
                   "survey.csv -m gwr --product uncertainty -o error.tif",
                   "a.laz@2010 b.laz@2013 -m terranni -o cube.tif"});
  const bool picture = extension_of(output) == ".png";
  if (!picture && (!is_raster_name(output) || product == Product::relief))
    refuse(output, "the name must end in .tif, .tiff or .asc, or for a picture, .png");

  if (is_terranni(spec)) {
    if (!scheduler.empty()) throw InputError("terranni runs on one machine");
    if (picture || product != Product::elevation || extrapolate || !surface.breaklines.empty() ||
        surface.trim || surface.boundary.is_active()) {
      throw InputError(
          "terranni writes heights from points alone; its radius sets where there is no data");
    }
    write_cube({read_surveys(sources, survey.times, load.read), spec, survey, cell, extent,
                surface.threads},
               output);
    return status::fine;
  }
  if (!survey.times.empty() || survey.device == terranni::Plan::Backend::cuda)
    throw InputError("--times and --device cuda are for -m terranni");
  if (survey.memory || !scheduler.empty()) {
    const large::GridRequest request{
        sources,     load,
        surface,     spec.empty() ? "natural-neighbor" : spec,
        extrapolate, cell,
        extent,      product,
        output,      {survey.memory.value_or(large::Budget().bytes)},
        scheduler,   join(arguments.words({"--threads", "--scheduler"}), "\n")};
    const auto in_tiles = [&] { large::grid_in_tiles(request); };
    if (!scheduler.empty()) in_tiles();
    if (!scheduler.empty() || try_out_of_memory(sources, in_tiles)) return status::fine;
  }
  const SurfaceModel model(load_surface(sources, load, surface), spec, extrapolate,
                           surface.threads);
  const Lattice lattice = choose_lattice(model, cell, extent);
  if (picture) {
    write_picture(model, lattice, product, output);
  } else {
    write_raster(model.grid(lattice, product), model.loaded().data.crs, name_of(product), output);
  }
  model.tell_fallbacks();
  tell(fmt::format("wrote {} x {} cells of {} to {}", lattice.columns, lattice.rows, lattice.step.x,
                   output));
  return status::fine;
}

}  // namespace tinbench::cli
