#include "terrain/contour.hpp"
#include "cli/options.hpp"

namespace tinbench::cli {

int contour(Arguments& arguments) {
  terrain::ContourRequest request;
  arguments.list("SURFACE", "", request.sources, "Points, or a mesh whose triangles are kept");
  arguments.number("--interval", request.interval, positive,
                   "The height between lines (a round one)");
  arguments.number("--offset", request.offset, {}, "A height that has a line (0)");
  arguments.add("--levels", "Z,Z", "These heights instead",
                [&](const std::string& word) { request.levels = parse_numbers(word); });
  arguments.flag("--bands", request.bands, "Write the filled bands between the lines");
  arguments.text("-o,--output", "FILE", request.output, "A vector file or SVG").required();
  add_surface_options(arguments, request.surface);
  add_load_options(arguments, request.load);
  arguments.parse({"tile.laz --interval 0.5 -o contours.gpkg", "herva:10k --bands -o bands.svg"});
  if (!request.levels.empty()) arguments.warn_if_given({"--offset"}, "--levels gives the heights");
  terrain::write_contours(request);
  return status::fine;
}

}  // namespace tinbench::cli
