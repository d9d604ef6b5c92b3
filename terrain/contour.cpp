#include "terrain/contour.hpp"

#include <fmt/core.h>

#include "algorithms/core/convex_polygon.hpp"
#include "algorithms/core/errors.hpp"
#include "algorithms/measure/contour.hpp"
#include "platform/step.hpp"
#include "terrain/shape_output.hpp"
#include "terrain/surface.hpp"

namespace tinbench::terrain {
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

void write_contours(const ContourRequest& request) {
  std::vector<double> levels = request.levels;
  check_shapes_name(request.output);
  if (request.interval && !levels.empty())
    throw InputError("give --interval or --levels, not both");

  LoadOptions load = request.load;
  load.read.prefer_ground = true;
  load.true_scale = request.bands;
  Dataset data = read_with_lines(request.sources, load.read, request.surface);
  // Too many levels are refused before the TIN is built.
  if (request.interval && !data.heights.empty())
    levels_between(std::ranges::min(data.heights), std::ranges::max(data.heights),
                   *request.interval, request.offset);
  const Surface ground(make_surface(std::move(data), load, request.surface));
  const Step step("tracing contours");
  const Terrain& terrain = ground.tin();
  if (terrain.mesh().origin.empty())
    throw InputError(ground.input().data.name + ": it has no triangle");
  const auto [lowest, highest] = std::ranges::minmax(terrain.heights());
  if (levels.empty())
    levels =
        levels_between(lowest, highest, request.interval.value_or(round_interval(highest - lowest)),
                       request.offset);
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());

  std::vector<Shape> shapes;
  if (request.bands) {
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
  save_shapes(shapes, ground.crs(), ground.frame(), request.output, "contours",
              request.bands ? "low" : "elevation");
}

}  // namespace tinbench::terrain
