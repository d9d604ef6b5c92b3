#include "harness/verify/scales.hpp"

#include <set>

#include "algorithms/core/errors.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {

void Scales::confine(Problem& problem) const {
  if (problem.points().empty() || (nearest == 0 && largest == Box::infinity)) return;
  const Box box = bounding_box(problem.points());
  const double size = std::max({-box.low.x, -box.low.y, box.high.x, box.high.y});
  const double extent = std::max(box.width(), box.height());
  const double roomy = std::min(1024 * nearest, largest / 2);
  if (size > largest || (extent > 0 && extent < roomy)) {
    const double wanted = std::clamp(extent, roomy, largest / 2);
    const double factor =
        extent > 0 && wanted != extent ? std::ldexp(1, std::ilogb(wanted / extent)) : 1;
    const Point origin = problem.points()[0];
    move_positions(problem, [&](Point p) { return factor * (p - origin); });
  }
  std::vector<VertexId> kept;
  std::set<Point> earlier;
  for (VertexId v = 0; const Point p : problem.points()) {
    const auto is_too_near = [&](Point q) {
      return q != p && squared_length(q - p) < nearest * nearest;
    };
    if (std::none_of(earlier.lower_bound({p.x - nearest, -Box::infinity}),
                     earlier.upper_bound({p.x + nearest, Box::infinity}), is_too_near)) {
      kept.push_back(v);
      earlier.insert(p);
    }
    ++v;
  }
  problem = with_points(problem, kept);
}

Scales parse_scales(std::string_view text) {
  const std::vector<std::string_view> ends = split(text, ':');
  const auto end = [&](std::size_t i, double usual) {
    return ends[i].empty() ? usual : parse_number(ends[i]).value_or(-1);
  };
  const Scales scales = ends.size() == 2 ? Scales{end(0, 0), end(1, Box::infinity)} : Scales{-1};
  if (!(scales.nearest >= 0 && scales.nearest <= 1e50 &&
        scales.largest >= std::max(1e-30, 16 * scales.nearest)))
    throw InputError(
        "write the least distance between points and the largest coordinate, which is at least 16 "
        "times that, as in 1e-6:1e4");
  return scales;
}

}  // namespace tinbench
