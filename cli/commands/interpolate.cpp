#include "terrain/interpolate.hpp"
#include "algorithms/core/parallel.hpp"
#include "cli/options.hpp"

namespace tinbench::cli {

int interpolate(Arguments& arguments) {
  terrain::InterpolateRequest request{.surface = {.threads = available_threads()}};
  arguments.list("SURFACE", "", request.sources, "Points, or a mesh whose triangles are kept");
  arguments.text("-m,--method", "METHOD", request.method,
                 "See `tinbench list` (natural-neighbor, or facet on a mesh)");
  arguments
      .text("--at", "POINTS", request.queries,
            "The queries, in the surface's system; - is standard input")
      .required();
  arguments.flag("--extrapolate", request.extrapolate, "Give a value outside the data too");
  arguments.flag("--gradient", request.gradient, "Also print dz/dx and dz/dy");
  arguments.flag("--details", request.details, "Print gwr's errors, model and coefficients");
  arguments.flag("--keep-columns", request.keep_columns,
                 "Write CSV that keeps the queries' names and other columns");
  arguments.text("-o,--output", "FILE", request.output, "Where the rows go (standard output)");
  add_threads(arguments, request.surface.threads);
  add_surface_options(arguments, request.surface);
  add_load_options(arguments, request.load);
  arguments.parse({"tile.laz -m natural-neighbor --at posts.csv", "design.xml --at - --gradient"});
  if (request.details)
    arguments.warn_if_given({"--gradient"}, "--details has it as the coefficients x and y");
  terrain::write_heights(request);
  return status::fine;
}

}  // namespace tinbench::cli
