#include "terrain/simplify.hpp"
#include "cli/options.hpp"
#include "harness/accuracy/simplify.hpp"
#include "reports/json.hpp"

namespace tinbench::cli {

int simplify(Arguments& arguments) {
  terrain::SimplifyRequest request;
  std::string folder;
  bool json = false;
  arguments.list("DATA", "", request.sources, "Points, a DEM or a mesh");
  arguments.number("--max-error", request.max_error, non_negative,
                   "No point may be further from the surface");
  arguments.count("--vertices", request.vertices, {3, 5e8}, "Keep this many vertices");
  arguments.text("-a,-m,--method", "METHOD", request.method,
                 "bottom-up, top-down, collapse or hilbert (bottom-up)");
  arguments.text("--keep", "POINTS", request.keep, "Points of the data that must stay as they are");
  arguments.choice("--adjust-diagonals", "rms|asd", request.diagonals_norm,
                   "Then flip edges to lower this error");
  arguments.choice("--adjust-heights", "rms|asd", request.heights_norm,
                   "Then move vertices up or down to lower it");
  arguments.text("--weights", "POINTS", request.weights,
                 "Rows of x, y and weight, for the errors (1)");
  arguments.text("-o,--output", "MESH", request.output, "The format follows the extension")
      .required();
  arguments.text("--report", "DIR", folder, "Also chart error against vertices for every method");
  arguments.flag("--json", json, "Print the counts and errors as JSON");
  add_surface_options(arguments, request.surface);
  add_load_options(arguments, request.load);
  arguments.may_rewrite();
  arguments.parse({"dem.tif --max-error 0.5 -o terrain.ply",
                   "tile.laz --vertices 20k --adjust-heights rms -o site.xml"});
  if (!folder.empty()) {
    make_folder(folder);
    request.inspect = [&](const auto&... simplified) {
      add_note("wrote " +
               publish(accuracy::rival_simplifiers(simplified..., arguments.command_line()), folder)
                   .page);
    };
  }
  const auto [points, vertices, triangles, fit] = terrain::simplify_surface(request);
  if (json) {
    fmt::print("{}\n", reports::to_line({{"points", points},
                                         {"vertices", vertices},
                                         {"triangles", triangles},
                                         {"rms", fit.rms},
                                         {"asd", fit.asd},
                                         {"max", fit.max}}));
  } else {
    fmt::print("Over all {} points: RMS {:.4g}, ASD {:.4g}, MAX {:.4g}\n", points, fit.rms, fit.asd,
               fit.max);
  }
  return status::fine;
}

}  // namespace tinbench::cli
