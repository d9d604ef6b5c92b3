#include "terrain/clean.hpp"
#include "cli/options.hpp"

namespace tinbench::cli {

int clean(Arguments& arguments) {
  terrain::CleanRequest request;
  clean::Screen& options = request.screen;
  std::optional<double> tolerance;
  arguments.list("DATA", "", request.sources, "Points or a DEM");
  arguments
      .text("-o,--output", "FILE", request.output,
            "The points that stay, in their order and with their other attributes")
      .required();
  arguments.number("--tolerance", tolerance, non_negative,
                   "How far a point may be from its neighbours (10 times the usual difference)");
  arguments.number("--above", options.above, non_negative, "The same for high points alone");
  arguments.number("--below", options.below, non_negative, "The same for low points alone");
  arguments.choice("--against", "plane|median", options.reference,
                   "What the neighbours suggest (plane)");
  arguments.count("--passes", options.passes, {1, 1e6},
                  "Repeat until nothing goes, at most this often (100)");
  arguments.choice("--filter", "l2|l1", request.filter,
                   "Smooth the heights; it then screens only if given a tolerance");
  arguments.list("--breaklines", "FILE", request.breaklines,
                 "Lines that no neighbourhood reaches across");
  arguments.text("--removed", "CSV", request.removed,
                 "Where the removed points are listed (standard output)");
  add_read_options(arguments, request.read);
  arguments.may_rewrite();
  arguments.parse({"survey.csv --columns PNEZD --tolerance 10 -o clean.csv",
                   "tile.las --class 2 --filter l1 -o smooth.las"});
  if (!options.above) options.above = tolerance;
  if (!options.below) options.below = tolerance;
  if (request.filter && !options.above && !options.below)
    arguments.warn_if_given({"--against", "--passes", "--removed"},
                            "with --filter and no tolerance, nothing is removed");
  terrain::clean_points(request);
  return status::fine;
}

}  // namespace tinbench::cli
