#include "terrain/change.hpp"
#include "algorithms/core/parallel.hpp"
#include "cli/survey_options.hpp"
#include "reports/json.hpp"

namespace tinbench::cli {

int change(Arguments& arguments) {
  terrain::ChangeRequest request{.surface = {.threads = available_threads()}};
  bool json = false;
  arguments.list("DATA", "", request.sources, "Surveys or DEMs, each as FILE or FILE@WHEN");
  arguments.text("-m,--method", "METHOD", request.method,
                 "A surface method for each survey, or terranni across them (natural-neighbor)");
  arguments.number("--cell", request.cells.size, positive,
                   "The cell size (that of matching DEMs, else about the point spacing)");
  add_box(arguments, "--extent", request.cells.extent, "The rasters' outer edges");
  arguments.number("--min-r2", request.min_r_squared, {0, 1}, "A trend needs this R squared (0.5)");
  arguments.number("--min-change", request.min_change, non_negative,
                   "Smaller changes add to no volume (0)");
  arguments.number("--max-edge", request.surface.boundary.max_edge, positive,
                   "Leave gaps wider than this empty");
  arguments.flag("--json", json, "Print the volumes as JSON");
  arguments.text("-o,--output", "DIR", request.folder,
                 "Where the rasters and the report go (tinbench-change)");
  add_threads(arguments, request.surface.threads);
  add_survey_options(arguments, request.survey);
  add_load_options(arguments, request.load);
  arguments.parse({"spring.laz@2021-04-02 autumn.laz@2023-10-19 --cell 0.5",
                   "dem_2004.tif dem_2012.tif dem_2016.tif", "dunes:200k -m terranni"});
  if (terrain::is_space_time_method(request.method)) {
    arguments.warn_if_given({"--max-edge", "--duplicates"},
                            "terranni uses every point, and no TIN");
  } else {
    arguments.warn_if_given({"--memory", "--device"}, "it is for -m terranni");
  }
  request.command = arguments.command_line();
  const terrain::Changes changes = terrain::analyse_change(request);
  Reply reply = publish(changes.report, request.folder);
  reports::OrderedJson intervals;
  for (const auto& [from, to, growth, erosion, area] : changes.intervals)
    intervals.push_back({{"from", from},
                         {"to", to},
                         {"growth", growth},
                         {"erosion", erosion},
                         {"net", growth - erosion},
                         {"area", area}});
  if (json)
    reply.text = reports::to_line({{"unit", changes.unit}, {"intervals", intervals}}) + "\n";
  return show(reply);
}

}  // namespace tinbench::cli
