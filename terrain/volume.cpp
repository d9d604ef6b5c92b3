#include "terrain/volume.hpp"

#include "algorithms/core/errors.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/text/strings.hpp"
#include "platform/notes.hpp"
#include "platform/step.hpp"
#include "reports/raster_pictures.hpp"
#include "reports/text.hpp"
#include "terrain/methods/choice.hpp"
#include "terrain/methods/volume_methods.hpp"
#include "terrain/region_rules.hpp"
#include "terrain/reporting/new_results.hpp"
#include "terrain/reporting/publish.hpp"
#include "terrain/shape_output.hpp"
#include "terrain/stockpiles.hpp"

namespace tinbench::terrain {
namespace {

struct Base {
  Loaded loaded;
  Dataset toes;  ///< The outlines that it was made from, if it has no heights of its own.
};

/// The base in the surface's CRS, frame and height unit.
Base load_base(const VolumeRequest& request, const Surface& surface) {
  const Loaded& main = surface.input();
  LoadOptions load = request.load;
  load.read.prefer_ground = true;
  SurfaceOptions options{.boundary = request.surface.boundary, .threads = request.surface.threads};
  Dataset data = read_with_lines({request.base}, load.read, options);
  if (!data.has_heights) {
    data.crs.vertical_datum.clear();
    adopt_companion(data, main, load.read.datums);
    return {base_from_toes(data, surface), data};
  }
  // One polygon alone is a toe with heights, and no base outside itself.
  options.trim = data.points_from_shapes && data.shapes.size() == 1 &&
                 data.shapes[0].kind == Shape::Kind::polygon;
  auto [base, frame] = make_surface(std::move(data), load, options);
  frame.restore(base);
  base.notes.clear();
  match_crs(base, main.data, load.read.datums);
  std::ranges::for_each(base.notes, add_note);
  main.frame.project(base);
  return {{std::move(base)}};
}

Raster depth_map(const Terrain& surface, const VolumeOptions& options) {
  Raster map(map_geometry(surface.bounds(), 900));
  const std::vector<Point> nodes = nodes_of(map.lattice);
  std::array<HalfedgeId, 3> hints{};
  for (std::size_t i = 0; i < nodes.size(); ++i)
    map.values[i] = depth_at(surface, options, nodes[i], hints);
  return map;
}

void write_report(const Raster& depths, const Volumes& volumes, const std::string& command,
                  const std::string& folder) {
  const reports::Table table = to_table(volumes);
  double deepest = 0;
  for (const double depth : depths.values) deepest = std::max(deepest, std::abs(depth));
  reports::Results results = new_results("Cut and fill", command);
  const std::size_t above = volumes.by_name.empty() ? 1 : 2;
  const std::vector<std::string>& row = table.rows[volumes.by_name.size()];
  for (std::size_t i = above; i < above + 3; ++i)
    results.verdict += fmt::format("{}{}: {}.", i > above ? " " : "", table.head[i], row[i]);
  results.sections = {
      {"Volumes", {}, {table}},
      {"Map",
       {"The surface minus the base, at the first level. Red is above and blue "
        "below; north is up."},
       {},
       {},
       {raster_image("Difference in height", depths, "diverging", -deepest, deepest)}}};
  add_note("wrote " + publish(results, folder).page);
}

const VolumeMethod& volume_method(const std::string& spec) {
  const auto* method = find_method<VolumeMethod>(volume_methods, spec);
  if (method == nullptr || spec != name_in(spec))
    throw InputError(
        fmt::format("--method: {} is not one of {}", excerpt(spec), names_of(volume_methods)));
  return *method;
}

}  // namespace

Volume measure_volume(const Surface& surface, const VolumeOptions& options,
                      const std::string& method, std::optional<double> cell) {
  const Step step("measuring");
  Volume volume =
      volume_method(method).measure(surface.tin(), options, cell.value_or(surface.tin().spacing()));
  volume.above *= surface.crs().height_scale();
  volume.below *= surface.crs().height_scale();
  return volume;
}

Volumes measure_volumes(const VolumeRequest& request) {
  const bool exact = volume_method(request.method).is_exact;
  if (exact && request.cell) warn_ignored("--cell", "the exact method uses no squares");
  if (!request.zero_line.empty()) check_shapes_name(request.zero_line);
  if (!request.zero_line.empty() && !exact) throw InputError(request.method + " have no zero line");
  if (!request.folder.empty()) make_folder(request.folder);

  LoadOptions load = request.load;
  load.true_scale = true;
  const Surface surface(load_surface(request.sources, load, request.surface));
  if (surface.crs().geographic && !surface.frame().is_active())
    throw_input_error(surface.input().data.name,
                      "it is too wide to measure in degrees; project it first or, if these are not "
                      "degrees, state its system with --crs, or say --crs none");
  std::optional<Surface> base;
  Dataset outlines;
  if (!request.base.empty()) {
    Base loaded = load_base(request, surface);
    base.emplace(std::move(loaded.loaded));
    outlines = std::move(loaded.toes);
  }
  std::unique_ptr<const Terrain> within;
  if (!request.within.empty()) {
    outlines = read_companion(request.within, request.load.read, surface.input(), true);
    const std::vector<Polygon> polygons = outlined_area(outlines);
    if (polygons.empty()) throw_input_error(request.within, "it holds no polygon or closed line");
    within.reset(new Terrain(footprint(polygons)));
  }

  Volumes volumes{{}, surface.crs().length_unit(), base.has_value()};
  std::vector<Shape> lines;
  VolumeOptions options{base ? &base->tin() : nullptr, 0, within.get(), !request.zero_line.empty(),
                        request.surface.threads};
  for (const double level : request.levels) {
    options.level = level;
    Volume volume = measure_volume(surface, options, request.method, request.cell);
    for (std::vector<Point>& line : join_zero_line(std::exchange(volume.zero_line, {})))
      lines.push_back({Shape::Kind::line, {Path{std::move(line)}}, {{"level", level}}});
    volumes.by_level.emplace_back(level, volume);
  }
  if (outlines.name.empty() && !request.name_field.empty())
    warn_ignored("--name-field", "there are no polygons");
  for (const auto& [name, polygons] : outlines.name.empty()
                                          ? std::vector<NamedArea>()
                                          : named_areas(outlines, request.name_field)) {
    const Terrain area = footprint(polygons);
    std::vector<Volume>& own = volumes.by_name.emplace_back(name, std::vector<Volume>()).second;
    for (const double level : request.levels)
      own.push_back(measure_volume(surface, {options.base, level, &area, false, options.threads},
                                   request.method, request.cell));
  }
  if (volumes.by_level[0].second.area == 0)
    add_note("warning: there is no area that everything given covers");
  if (!request.zero_line.empty())
    save_shapes(lines, surface.crs(), surface.frame(), request.zero_line, "zero line", "level");
  options.level = request.levels[0];
  if (!request.folder.empty() && !surface.tin().mesh().origin.empty())
    write_report(depth_map(surface.tin(), options), volumes, request.command, request.folder);
  return volumes;
}

reports::Table to_table(const Volumes& volumes) {
  const auto head = [&](std::string_view name, std::string_view power) {
    return fmt::format("{} ({}{})", name, volumes.unit, power);
  };
  reports::Table table{
      {volumes.has_base ? "Offset" : "Level", head("Above", "³"), head("Below", "³"),
       head("Net", "³"), head("Area", "²"), "Area above", "Area below"},
      {}};
  const bool is_named = !volumes.by_name.empty();
  if (is_named) table.head.insert(table.head.begin(), "Polygon");
  const auto add_row = [&](const std::string& name, double level, const Volume& v) {
    std::vector<std::string>& row = table.rows.emplace_back();
    if (is_named) row.push_back(name);
    row.push_back(fmt::format("{:.10g}", level));
    for (const double figure : {v.above, v.below, v.net(), v.area, v.area_above, v.area_below})
      row.push_back(reports::format_number(figure, 7));
  };
  for (std::size_t i = 0; i < volumes.by_level.size(); ++i) {
    const auto& [level, total] = volumes.by_level[i];
    for (const auto& [name, own] : volumes.by_name) add_row(name, level, own[i]);
    add_row("Total", level, total);
  }
  return table;
}

}  // namespace tinbench::terrain
