#include "terrain/view.hpp"
#include "algorithms/core/parallel.hpp"
#include "cli/options.hpp"
#include "harness/verify/mesh_check.hpp"

namespace tinbench::cli {

int view(Arguments& arguments) {
  terrain::ViewRequest request{.surface = {.threads = available_threads()}};
  MeshCheckOptions rules;
  request.check = [&](const Dataset& mesh) { return check_mesh(mesh, rules).violations; };
  arguments.list("DATA", "", request.sources, "Points, or a mesh, which is also verified");
  arguments.text("-o,--output", "HTML", request.output, "The page (tinbench-view.html)");
  arguments.flag("--partial", rules.partial, "A mesh need not cover the hull or use every point");
  arguments.flag("--any-edges", rules.any_edges, "A mesh need not be Delaunay");
  add_surface_options(arguments, request.surface);
  add_load_options(arguments, request.load);
  arguments.parse({"tile.laz --max-edge 20 -o tile.html", "suspect.off"});
  if (!terrain::write_viewer(request))
    arguments.warn_if_given({"--partial", "--any-edges"}, "only a stored mesh is verified");
  return status::fine;
}

}  // namespace tinbench::cli
