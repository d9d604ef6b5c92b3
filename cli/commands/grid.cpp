#include "terrain/grid.hpp"
#include "algorithms/core/parallel.hpp"
#include "cli/survey_options.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench::cli {

int grid(Arguments& arguments) {
  terrain::GridRequest request{.surface = {.threads = available_threads()}};
  arguments.list("DATA", "", request.sources, "Points, or a mesh whose triangles are kept");
  arguments.text("-m,--method", "METHOD", request.method,
                 "See `tinbench list` (natural-neighbor, or facet on a mesh)");
  arguments.number("--cell", request.cells.size, positive,
                   "The cell size, in the data's unit (the point spacing)");
  add_box(arguments, "--extent", request.cells.extent,
          "The raster's outer edges (the data's bounds, rounded out to whole cells)");
  arguments.text("--like", "RASTER", request.like,
                 "Take the cells, extent and system of this raster");
  arguments.choice("--product", terrain::product_names, request.product,
                   "What each cell holds (elevation)");
  arguments.number("--max-error", request.max_error, non_negative,
                   "Fill smooth stretches from a coarser grid, aiming at this error in height (0)");
  arguments.flag("--extrapolate", request.extrapolate, "Give a value outside the data too");
  arguments
      .text("-o,--output", "RASTER", request.output, "A .tif or .asc raster, or a .png picture")
      .required();
  add_threads(arguments, request.surface.threads);
  arguments.text("--scheduler", "ADDRESS", request.scheduler,
                 "Spread the tiles over this Dask cluster");
  add_survey_options(arguments, request.survey,
                     "Work in tiles that keep within this, such as 1G; an interrupted run resumes");
  add_surface_options(arguments, request.surface);
  add_load_options(arguments, request.load);
  arguments.may_rewrite();
  arguments.parse({"tile.laz --cell 1 --max-edge 20 -o dem.tif",
                   "tiles/ --cell 1 --memory 1G -o county.tif",
                   "tile.laz --product hillshade -o shade.png",
                   "survey.csv -m gwr --product uncertainty -o error.tif",
                   "a.laz@2010 b.laz@2013 -m terranni -o cube.tif"});
  if (terrain::is_space_time_method(request.method)) {
    arguments.warn_if_given({"--no-flats", "--crossings", "--duplicates", "--min-hole"},
                            "terranni uses every point, and no TIN");
  } else {
    arguments.warn_if_given({"--time-step"}, "it is for -m terranni");
    if (request.survey.device != terranni::Plan::Backend::cuda)
      arguments.warn_if_given({"--device"}, "it is for -m terranni");
  }
  request.job = join(arguments.words({"--threads", "--scheduler"}), "\n");
  terrain::make_grid(request);
  return status::fine;
}

}  // namespace tinbench::cli
