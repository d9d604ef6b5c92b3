#include "terrain/volume.hpp"
#include "algorithms/core/parallel.hpp"
#include "cli/options.hpp"
#include "datasets/text/strings.hpp"
#include "reports/document.hpp"
#include "reports/json.hpp"

namespace tinbench::cli {

int volume(Arguments& arguments) {
  terrain::VolumeRequest request{.surface = {.threads = available_threads()}};
  std::vector<double>& levels = request.levels;
  std::optional<double> level;
  bool json = false;
  arguments.list("SURFACE", "", request.sources, "Points, or a mesh whose triangles are kept");
  arguments.number("--level", level, {}, "The height to measure from; with --base, its offset");
  arguments.add(
      "--levels", "FROM,TO,STEP", "A table over a range of levels", [&](const std::string& word) {
        const std::vector<double> range = parse_numbers(word);
        if (range.size() != 3 ||
            !(range[2] > 0 && range[1] >= range[0] && (range[1] - range[0]) / range[2] <= 1e4))
          throw InputError("give FROM,TO,STEP, rising by at most 10,000 steps");
        for (int i = 0; i <= (range[1] - range[0]) / range[2] + 1e-9; ++i)
          levels.push_back(range[0] + i * range[2]);
      });
  arguments.text("--base", "SURFACE", request.base,
                 "The surface to measure from, or toe lines drawn in plan");
  arguments.text("--within", "FILE", request.within, "Count only what lies in these polygons");
  arguments.text("--name-field", "NAME", request.name_field,
                 "The attribute that gives each polygon a row of its own (name)");
  arguments.text("-m,--method", "overlay|squares", request.method,
                 "Exact, or by square prisms (overlay)");
  arguments.number("--cell", request.cell, positive, "The squares' side (the point spacing)");
  arguments.text("--zero-line", "FILE", request.zero_line,
                 "Write where cut meets fill, as lines or SVG");
  arguments.text("-o,--output", "DIR", request.folder,
                 "Also write a report with a cut-and-fill map");
  arguments.flag("--json", json, "Print JSON; with --levels, a list");
  add_threads(arguments, request.surface.threads);
  add_surface_options(arguments, request.surface);
  add_load_options(arguments, request.load);
  arguments.parse({"pit.laz --level 312.5", "design.xml --base ground.xml --json",
                   "basin.tif --levels 80,95,0.5 --within shore.shp"});
  const bool is_table = !levels.empty();
  if (is_table ? level.has_value() : !level && request.base.empty())
    throw InputError("give --base, or one of --level and --levels");
  if (!is_table) levels = {level.value_or(0)};
  request.command = arguments.command_line();
  const terrain::Volumes volumes = terrain::measure_volumes(request);
  std::vector<std::string> lines;
  const auto figures = [](const Volume& v) {
    return reports::OrderedJson{
        {"above", v.above}, {"below", v.below},           {"net", v.net()},
        {"area", v.area},   {"area_above", v.area_above}, {"area_below", v.area_below}};
  };
  for (const auto& [at, total] : volumes.by_level) {
    reports::OrderedJson object = figures(total);
    object.update({{"level", at}, {"unit", volumes.unit}});
    for (const auto& [name, own] : volumes.by_name) {
      object["polygons"].push_back({{"name", name}});
      object["polygons"].back().update(figures(own[lines.size()]));
    }
    lines.push_back(reports::to_line(object));
  }
  const std::string objects = join(lines, ",\n ");
  fmt::print("{}", json ? (is_table ? "[" + objects + "]" : objects) + "\n"
                        : reports::to_terminal(to_table(volumes)));
  return status::fine;
}

}  // namespace tinbench::cli
