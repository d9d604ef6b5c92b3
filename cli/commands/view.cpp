#include "terrain/view.hpp"
#include "algorithms/core/parallel.hpp"
#include "cli/options.hpp"

namespace tinbench::cli {

int view(Arguments& arguments) {
  terrain::ViewRequest request{.surface = {.threads = available_threads()}};
  arguments.list("DATA", "", request.sources, "Points, or a mesh, which is also verified");
  arguments.text("-o,--output", "HTML", request.output, "The page (tinbench-view.html)");
  arguments.flag("--partial", request.check.partial,
                 "A mesh need not cover the hull or use every point");
  arguments.flag("--any-edges", request.check.any_edges, "A mesh need not be Delaunay");
  add_surface_options(arguments, request.surface);
  add_load_options(arguments, request.load);
  arguments.parse({"tile.laz --max-edge 20 -o tile.html", "suspect.off"});
  terrain::write_viewer(request);
  return status::fine;
}

}  // namespace tinbench::cli
