#include "algorithms/measure/volume.hpp"

#include "algorithms/core/parallel.hpp"
#include "cli/options.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/text/strings.hpp"
#include "harness/results/raster_pictures.hpp"
#include "reports/text.hpp"
#include "terrain/gridding.hpp"
#include "terrain/shape_output.hpp"

namespace tinbench::cli {
namespace {

/// The base in the surface's system, frame and height unit.
Terrain load_base(const std::string& source, LoadOptions load, const SurfaceOptions& options,
                  const Loaded& main) {
  auto [base, frame] = load_surface({source}, std::move(load),
                                    {.boundary = options.boundary, .threads = options.threads});
  frame.restore(base);
  match_system(base, main.data);
  main.frame.project(base);
  return take_terrain(base);
}

Raster depth_map(const Terrain& surface, const VolumeOptions& options) {
  Raster map(map_lattice(surface.bounds(), 900));
  const std::vector<Point> nodes = nodes_of(map.lattice);
  std::array<HalfedgeId, 3> hints{};
  for (std::size_t i = 0; i < nodes.size(); ++i)
    map.values[i] = depth_at(surface, options, nodes[i], hints);
  return map;
}

void write_report(const Raster& depths, const reports::Table& table, const std::string& command,
                  const std::string& folder) {
  double reach = 0;
  for (const double depth : depths.values) reach = std::max(reach, std::abs(depth));
  reports::Results results = new_results("Cut and fill", command);
  const std::vector<std::string>& row = table.rows.front();
  results.verdict = fmt::format("{}: {}. {}: {}. {}: {}.", table.head[1], row[1], table.head[2],
                                row[2], table.head[3], row[3]);
  results.sections = {{"Volumes", {}, {table}},
                      {"Map",
                       {"The surface minus the base, at the first level. Red is above and blue "
                        "below; north is up."},
                       {},
                       {},
                       {raster_image("Difference in height", depths, "diverging", -reach, reach)}}};
  publish(results, folder, false);
}

}  // namespace

int volume(Arguments& arguments) {
  enum class Method { overlay, squares } method{};
  std::vector<std::string> sources;
  std::vector<double> levels;
  std::optional<double> level;
  std::optional<double> cell;
  std::string base_name;
  std::string within_name;
  std::string zero_line;
  std::string folder;
  bool json = false;
  SurfaceOptions surface_options{.threads = available_threads()};
  LoadOptions load;
  arguments.list("SURFACE", "", sources, "Points, or a mesh whose triangles are kept");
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
  arguments.text("--base", "SURFACE", base_name, "The surface to measure from");
  arguments.text("--within", "FILE", within_name, "Count only what lies in these polygons");
  arguments.choice("-m,--method", "overlay|squares", method,
                   "Exact, or by square prisms (overlay)");
  arguments.number("--cell", cell, positive, "The squares' side (the point spacing)");
  arguments.text("--zero-line", "FILE", zero_line, "Write where cut meets fill, as lines or SVG");
  arguments.text("-o,--output", "DIR", folder, "Also write a report with a cut-and-fill map");
  arguments.flag("--json", json, "Print JSON; with --levels, a list");
  add_threads(arguments, surface_options.threads);
  add_surface_options(arguments, surface_options);
  add_load_options(arguments, load);
  arguments.parse({"pit.laz --level 312.5", "design.xml --base ground.xml --json",
                   "basin.tif --levels 80,95,0.5 --within shore.shp"});
  const bool is_table = !levels.empty();
  if (is_table ? level.has_value() : !level && base_name.empty())
    throw InputError("give --base, or one of --level and --levels");
  if (!is_table) levels = {level.value_or(0)};
  if (!zero_line.empty()) check_shapes_name(zero_line);
  if (!zero_line.empty() && method == Method::squares)
    throw InputError("squares have no zero line");
  if (!folder.empty()) make_folder(folder);

  Loaded loaded = load_surface(sources, load, surface_options);
  const Terrain surface = take_terrain(loaded.data);
  const Crs& crs = loaded.data.crs;
  if (crs.geographic && !loaded.frame.is_active())
    refuse(loaded.data.name, "it is too wide to measure in degrees; project it first");
  std::unique_ptr<const Terrain> base;
  std::unique_ptr<const Terrain> within;
  if (!base_name.empty())
    base.reset(new Terrain(load_base(base_name, load, surface_options, loaded)));
  if (!within_name.empty()) {
    const std::vector<Polygon> polygons =
        polygons_in(read_companion(within_name, load.read, loaded).shapes);
    if (polygons.empty()) refuse(within_name, "it holds no polygon");
    within.reset(new Terrain(footprint(polygons)));
  }

  const std::string unit = crs.length_unit();
  const auto head = [&](std::string_view name, std::string_view power) {
    return fmt::format("{} ({}{})", name, unit, power);
  };
  reports::Table table{{base ? "Offset" : "Level", head("Above", "³"), head("Below", "³"),
                        head("Net", "³"), head("Area", "²"), "Area above", "Area below"},
                       {}};
  std::vector<std::string> objects;
  std::vector<Shape> lines;
  VolumeOptions options{base.get(), 0, within.get(), !zero_line.empty(), surface_options.threads};
  for (const double at : levels) {
    options.level = at;
    Volume v = method == Method::overlay
                   ? overlay_volume(surface, options)
                   : square_grid_volume(surface, cell.value_or(surface.spacing()), options);
    if (v.area == 0 && at == levels[0])
      tell("warning: there is no area that everything given covers");
    v.above *= crs.height_scale();
    v.below *= crs.height_scale();
    table.rows.push_back({fmt::format("{:.10g}", at)});
    for (const double figure : {v.above, v.below, v.net(), v.area, v.area_above, v.area_below})
      table.rows.back().push_back(reports::format_number(figure, 7));
    objects.push_back(fmt::format(
        R"({{"above": {}, "below": {}, "net": {}, "area": {}, "area_above": {}, "area_below": {}, "level": {}, "unit": {}}})",
        v.above, v.below, v.net(), v.area, v.area_above, v.area_below, at,
        reports::json_string(unit)));
    for (std::vector<Point>& line : join_zero_line(v.zero_line))
      lines.push_back({Shape::Kind::line, {Path{std::move(line)}}, {{"level", at}}});
  }
  if (!zero_line.empty()) save_shapes(std::move(lines), crs, loaded.frame, zero_line, "level");
  options.level = levels[0];
  if (!folder.empty() && !surface.mesh().origin.empty())
    write_report(depth_map(surface, options), table, arguments.command_line(), folder);
  fmt::print("{}", json ? (is_table ? "[" + join(objects, ",\n ") + "]" : objects[0]) + "\n"
                        : reports::to_terminal(table));
  return status::fine;
}

}  // namespace tinbench::cli
