#include "terrain/voronoi.hpp"
#include "cli/options.hpp"

namespace tinbench::cli {

int voronoi(Arguments& arguments) {
  terrain::VoronoiRequest request;
  arguments.list("DATA", "", request.sources, "Files, folders or a generator, read as one dataset");
  arguments.text("-o,--output", "FILE", request.output, "A vector file or SVG").required();
  add_box(arguments, "--clip", request.clip,
          "The rectangle that cells are cut to (the points' bounds)");
  add_load_options(arguments, request.load);
  arguments.parse({"gauges.csv -o cells.geojson", "uniform:200 --clip 0,0,1,1 -o cells.svg"});
  terrain::write_voronoi_cells(request);
  return status::fine;
}

}  // namespace tinbench::cli
