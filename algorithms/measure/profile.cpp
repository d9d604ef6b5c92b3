#include "algorithms/measure/profile.hpp"

#include "algorithms/core/predicates.hpp"

namespace tinbench {
namespace {

/// A height at a fraction of the way along a leg.
struct Mark {
  double share;
  double height;
};
using Stretch = std::array<Mark, 2>;

std::vector<TriangleId> triangles_along(const Terrain& terrain, Point a, Point b) {
  const double stride = std::max(2 * terrain.spacing(), terrain.bucket_size());
  const double wanted = std::sqrt(squared_length(b - a)) / stride;
  const int steps = static_cast<int>(std::clamp(wanted, 1.0, 1e5));
  const Point margin{terrain.spacing() / 16, terrain.spacing() / 16};
  std::vector<TriangleId> found;
  for (int step = 0; step < steps; ++step) {
    Box box;
    for (const int end : {step, step + 1}) box.add(a + static_cast<double>(end) / steps * (b - a));
    terrain.for_triangles_near({box.low - margin, box.high + margin},
                               [&](TriangleId t) { found.push_back(t); });
  }
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

/// The part of the leg from a to b in a triangle. Neighbours agree to the bit on a shared end.
std::optional<Stretch> stretch_in(const Terrain& terrain, TriangleId t, Point a, Point b) {
  const Points points = terrain.points();
  const auto mark_of = [&](VertexId v) {
    return Mark{dot(points[v] - a, b - a) / squared_length(b - a), terrain.heights()[v]};
  };
  const auto between = [](Mark from, Mark to, double part) {
    return Mark{std::lerp(from.share, to.share, part), std::lerp(from.height, to.height, part)};
  };
  Mark first{Box::infinity, 0};
  Mark last{-Box::infinity, 0};
  const auto meet = [&](Mark mark) {
    if (mark.share < first.share) first = mark;
    if (mark.share > last.share) last = mark;
  };
  for (HalfedgeId h = 3 * t; h < 3 * t + 3; ++h) {
    if (orientation(a, b, points[terrain.mesh().origin[h]]) == 0)
      meet(mark_of(terrain.mesh().origin[h]));
    const VertexId u = std::min(terrain.mesh().origin[h], terrain.mesh().target(h));
    const VertexId v = std::max(terrain.mesh().origin[h], terrain.mesh().target(h));
    if (orientation(a, b, points[u]) * orientation(a, b, points[v]) >= 0) continue;
    const double at_u = precise_cross(a, b, points[u]);
    Mark mark = between(mark_of(u), mark_of(v), at_u / (at_u - precise_cross(a, b, points[v])));
    if (orientation(points[u], points[v], a) == 0) mark.share = 0;
    if (orientation(points[u], points[v], b) == 0) mark.share = 1;
    meet(mark);
  }
  if (first.share > 1 || last.share < 0) return std::nullopt;
  const auto at = [&](double share) {
    return Mark{share,
                between(first, last, (share - first.share) / (last.share - first.share)).height};
  };
  return Stretch{first.share < 0 ? at(0) : first, last.share > 1 ? at(1) : last};
}

std::vector<Mark> marks_of_leg(const Terrain& terrain, Point a, Point b) {
  std::vector<Stretch> stretches;
  for (const TriangleId t : triangles_along(terrain, a, b)) {
    if (const auto stretch = stretch_in(terrain, t, a, b)) stretches.push_back(*stretch);
  }
  std::ranges::sort(stretches, {}, [](const Stretch& s) { return s[0].share; });
  std::vector<Mark> marks;
  if (stretches.empty() || stretches[0][0].share > 0) marks.push_back({0, no_value});
  for (const auto& [from, to] : stretches) {
    if (!marks.empty() && from.share > marks.back().share && !std::isnan(marks.back().height))
      marks.push_back({(marks.back().share + from.share) / 2, no_value});
    for (const Mark mark : {from, to}) {
      if (marks.empty() || mark.share > marks.back().share) marks.push_back(mark);
    }
  }
  if (marks.back().share < 1) marks.push_back({1, no_value});
  return marks;
}

}  // namespace

std::vector<Station> drape_line(const Terrain& terrain, Points line) {
  check_points(line);
  std::vector<Station> stations;
  double start = 0;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Point a = line[i - 1];
    const Point b = line[i];
    if (a == b) continue;
    const double length = std::sqrt(squared_length(b - a));
    for (const auto [share, height] : marks_of_leg(terrain, a, b)) {
      if (share == 0 && !stations.empty()) continue;
      stations.push_back({start + share * length, share == 1 ? b : a + share * (b - a), height});
    }
    start += length;
  }
  return stations;
}

}  // namespace tinbench
