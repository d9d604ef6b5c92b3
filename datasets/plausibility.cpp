#include "datasets/plausibility.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace tinbench {
namespace {

double size_of(const Box& box) { return std::max(box.width(), box.height()); }

/// As lengths, such numbers would be a tiny patch far from its origin, or a tower.
bool looks_like_degrees(const Dataset& data, const Box& box) {
  const Point reach{std::max(-box.low.x, box.high.x), std::max(-box.low.y, box.high.y)};
  const double offset = std::max(reach.x, reach.y);
  const double size = size_of(box);
  if (offset > 360 || std::min(reach.x, reach.y) > 90 || offset < 2 || !(size > 1e-6)) return false;
  const auto [low, high] = std::ranges::minmax(data.heights);
  return (size < 0.5 && offset > 10 * size) || (high - low > 20 * size && offset > 2 * size);
}

}  // namespace

void question_positions(Dataset& data, const ReadOptions& options) {
  constexpr Point origin{0, 0};
  if (data.points.size() < 4 || data.cell_span || !data.classes.empty()) return;
  Box box;
  bool has_origin = false;
  for (const Point p : Points(data.points).subspan(1)) {
    if (p == origin)
      has_origin = true;
    else
      box.add(p);
  }
  const Box near = box.grown(100 * size_of(box));
  const Point stray = has_origin && !near.holds(origin) ? origin : data.points[0];
  if (!data.faces && data.points.size() > 5 && size_of(box) > 0 && !near.holds(stray))
    data.note(
        fmt::format("warning: the point ({}, {}) lies far from all the others, and is used; if it "
                    "is a header or a blank, remove it or use --frame",
                    stray.x, stray.y));
  if (data.crs.horizontal.name.empty() && options.crs.empty() && !options.as_mesh &&
      looks_like_degrees(data, box))
    data.note(
        "warning: x and y look like degrees, but are taken as lengths; --crs EPSG:4326 says that "
        "they are longitude and latitude, and --crs none that they are not");
}

}  // namespace tinbench
