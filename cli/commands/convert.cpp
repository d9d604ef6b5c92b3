#include "terrain/convert.hpp"
#include "cli/options.hpp"

namespace tinbench::cli {

int convert(Arguments& arguments) {
  terrain::ConvertRequest request;
  arguments.list("DATA", "", request.sources, "Files, folders or a generator, read as one dataset");
  arguments
      .text("-o,--output", "FILE", request.output,
            "The format follows the extension; - prints x y z")
      .required();
  arguments.list("--points", "DATA", request.points,
                 "Read DATA as triangles: a table of indices into these points");
  arguments.flag("--binary", request.binary, "Write binary PLY or STL");
  add_read_options(arguments, request.read);
  arguments.choice("--duplicates", "first|min|max|mean|error", request.duplicates,
                   "Merge repeated x, y (they are kept)");
  arguments.may_rewrite();
  arguments.parse(
      {"tile.laz --class 2 -o ground.las", "lidar:1m -o points.xyz", "surface.xml -o surface.ply"});
  terrain::convert(request);
  return status::fine;
}

}  // namespace tinbench::cli
