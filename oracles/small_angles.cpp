#include "oracles/small_angles.hpp"

#include <fmt/core.h>

#include <map>
#include <numbers>

#include "oracles/rational.hpp"

namespace tinbench::oracle {
namespace {

double degrees_at(Point corner, Point a, Point b) {
  const Point u = a - corner;
  const Point v = b - corner;
  return std::atan2(std::abs(cross(u, v)), dot(u, v)) * 180 / std::numbers::pi;
}

std::vector<Segment> edges_at_sharp_angles(Points points, std::span<const Segment> edges) {
  std::map<VertexId, std::vector<VertexId>> spokes;
  for (const auto [a, b] : edges) {
    spokes[a].push_back(b);
    spokes[b].push_back(a);
  }
  std::vector<Segment> sharp;
  for (auto& [hub, ends] : spokes) {
    const Point centre = points[hub];
    std::ranges::sort(ends, {}, [&](VertexId v) {
      return std::atan2(points[v].y - centre.y, points[v].x - centre.x);
    });
    for (std::size_t i = 0; ends.size() > 1 && i < ends.size(); ++i) {
      const VertexId following = ends[(i + 1) % ends.size()];
      if (degrees_at(centre, points[ends[i]], points[following]) < 60)
        sharp.insert(sharp.end(), {{hub, ends[i]}, {hub, following}});
    }
  }
  return sharp;
}

}  // namespace

SmallAngles check_angles(const Mesh& mesh, Points points, std::span<const Segment> input_edges,
                         double least, Violations& violations) {
  std::vector<Segment> sharp = edges_at_sharp_angles(points, input_edges);
  SmallAngles found;
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); h += 3) {
    const std::array v{mesh.origin[h], mesh.origin[h + 1], mesh.origin[h + 2]};
    const std::array p{points[v[0]], points[v[1]], points[v[2]]};
    const double angle = std::min(
        {degrees_at(p[0], p[1], p[2]), degrees_at(p[1], p[2], p[0]), degrees_at(p[2], p[0], p[1])});
    found.smallest = std::min(found.smallest, angle);
    if (angle >= least - 1e-6 || violations.size() >= max_violations_per_rule) continue;
    const Point centre = circumcentre_from(p[0], p[1], p[2]);
    const double reach =
        (1 + 1e-9) * std::sqrt(squared_length(centre)) + 0x1p-42 * std::sqrt(squared_length(p[0]));
    const auto excuse = std::ranges::find_if(sharp, [&](Segment s) {
      return squared_distance_to_segment(centre, points[s.a] - p[0], points[s.b] - p[0]) <=
             reach * reach;
    });
    if (excuse == sharp.end()) {
      add_violation(violations, Rule::criterion, {v.begin(), v.end()},
                    fmt::format("an angle of {} degrees remains", angle));
    } else {
      ++found.forced;
      std::iter_swap(sharp.begin(), excuse);  // The next such triangle is often beside this one.
    }
  }
  return found;
}

}  // namespace tinbench::oracle
