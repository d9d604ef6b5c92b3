#include "terrain/triangulate.hpp"
#include "algorithms/core/parallel.hpp"
#include "cli/options.hpp"
#include "harness/triangulators.hpp"

namespace tinbench::cli {

int triangulate(Arguments& arguments) {
  terrain::TriangulateRequest request{.surface = {.threads = available_threads()}};
  std::string module = default_spec;
  Limits limits{.seconds = 600};
  arguments.list(
      "DATA", "", request.sources,
      "Files, folders or a generator, read as one dataset; its own lines are breaklines");
  arguments.text("-a,--algorithm", "MODULE", module,
                 "A module, plugin:PATH or cmd:COMMAND; with lines, cavity or flips (default; with "
                 "--memory, streaming)");
  arguments.text("-o,--output", "MESH", request.output, "The format follows the extension")
      .required();
  arguments.text("--outline", "FILE", request.outline,
                 "Also write the boundary, as polygons or SVG");
  arguments.flag("--binary", request.binary, "Write binary PLY or STL");
  add_threads(arguments, request.surface.threads);
  add_limits(arguments, limits);
  add_resampling_options(arguments, request.regridding);
  add_surface_options(arguments, request.surface);
  arguments.text("--region-field", "NAME", request.surface.region_field,
                 "The polygons' attribute that triangles take (their number)");
  arguments.group("Adding points");
  arguments.flag("--conform", request.surface.conform,
                 "Split breaklines until the mesh is Delaunay");
  arguments.number("--min-angle", request.surface.refine.min_angle, {0, 34},
                   "Refine until no angle is smaller, in degrees");
  arguments.number("--max-area", request.surface.refine.max_area, positive,
                   "Refine until no triangle is larger");
  arguments.count("--max-added", request.surface.refine.max_added, positive,
                  "Stop after adding this many points");
  add_load_options(arguments, request.load);
  arguments.may_rewrite();
  arguments.parse({"tile.laz --class 2 -o ground.ply",
                   "survey.csv --breaklines kerbs.dxf --max-edge 25 -o site.xml",
                   "lake.poly --trim --min-angle 25 -o lake.ele",
                   "tiles/ --memory 1G -o county.tin", "dem.tif -a grid-tin --fill -o dem.obj"});
  if (!request.surface.refines() && !request.surface.conform)
    arguments.warn_if_given({"--max-added"}, "no points are added");
  if (!runs_in_worker(module))
    arguments.warn_if_given({"--timeout"}, "it limits only outside modules and peers");
  request.triangulator = triangulator_for(module, limits);
  request.memory = limits.bytes;
  terrain::write_triangulation(request);
  return status::fine;
}

}  // namespace tinbench::cli
