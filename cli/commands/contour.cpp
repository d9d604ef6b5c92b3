#include "algorithms/measure/contour.hpp"

#include "algorithms/core/convex_polygon.hpp"
#include "cli/options.hpp"
#include "datasets/text/strings.hpp"
#include "terrain/gridding.hpp"
#include "terrain/shape_output.hpp"

namespace tinbench::cli {
namespace {

/// 1, 2 or 5 times a power of ten, giving from 8 to 20 levels.
double round_interval(double range) {
  if (range <= 0) return 1;
  const double power = std::pow(10, std::floor(std::log10(range / 20)));
  for (const double factor : {1, 2, 5}) {
    if (range / (factor * power) <= 20) return factor * power;
  }
  return 10 * power;
}

std::vector<double> levels_between(double low, double high, double interval, double offset) {
  if (!((high - low) / interval <= 1e5))
    throw InputError("that interval gives more than 100,000 levels");
  const double first = std::floor((low - offset) / interval);
  std::vector<double> levels;
  for (int i = 0; i <= (high - low) / interval + 2; ++i) {
    // Through decimal, so that three tenths is the same number as a surveyed 0.3.
    const double level = std::stod(fmt::format("{:.14g}", offset + (first + i) * interval));
    if (level >= low && level <= high) levels.push_back(level);
  }
  return levels;
}

}  // namespace

int contour(Arguments& arguments) {
  std::vector<std::string> sources;
  std::vector<double> levels;
  std::optional<double> interval;
  double offset = 0;
  bool bands = false;
  std::string output;
  SurfaceOptions surface;
  LoadOptions load;
  arguments.list("SURFACE", "", sources, "Points, or a mesh whose triangles are kept");
  arguments.number("--interval", interval, positive, "The height between lines (a round one)");
  arguments.number("--offset", offset, {}, "A height that has a line (0)");
  arguments.add("--levels", "Z,Z", "These heights instead",
                [&](const std::string& word) { levels = parse_numbers(word); });
  arguments.flag("--bands", bands, "Write the filled bands between the lines");
  arguments.text("-o,--output", "FILE", output, "A vector file or SVG").required();
  add_surface_options(arguments, surface);
  add_load_options(arguments, load);
  arguments.parse({"tile.laz --interval 0.5 -o contours.gpkg", "herva:10k --bands -o bands.svg"});
  check_shapes_name(output);
  if (interval && !levels.empty()) throw InputError("give --interval or --levels, not both");

  Loaded loaded = load_surface(sources, load, surface);
  const Terrain terrain = take_terrain(loaded.data);
  if (terrain.mesh().origin.empty()) throw InputError(loaded.data.name + ": it has no triangle");
  const auto [lowest, highest] = std::ranges::minmax(terrain.heights());
  if (levels.empty())
    levels = levels_between(lowest, highest, interval.value_or(round_interval(highest - lowest)),
                            offset);
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());

  std::vector<Shape> shapes;
  if (bands) {
    for (Band& band : contour_bands(terrain, levels)) {
      shapes.push_back({Shape::Kind::polygon,
                        {},
                        {{"low", std::isinf(band.low) ? lowest : band.low},
                         {"high", std::isinf(band.high) ? highest : band.high}}});
      double area = 0;
      for (std::vector<Point>& ring : band.polygon.rings) {
        area += polygon_area(ring);
        shapes.back().paths.push_back({std::move(ring)});
      }
      shapes.back().attributes["area"] = area;
    }
  } else {
    for (const auto& [level, points] : contours(terrain, levels))
      shapes.push_back({Shape::Kind::line,
                        {Path{points, std::vector(points.size(), level)}},
                        {{"elevation", level}}});
  }
  save_shapes(std::move(shapes), loaded.data.crs, loaded.frame, output,
              bands ? "low" : "elevation");
  return status::fine;
}

}  // namespace tinbench::cli
