#include "algorithms/measure/contour.hpp"

#include <map>
#include <numbers>
#include <ranges>

#include "algorithms/core/convex_polygon.hpp"

namespace tinbench {
namespace {

/// The same bits from either side of the edge.
Point crossing(const Terrain& terrain, HalfedgeId h, double level) {
  VertexId low = terrain.mesh().origin[h];
  VertexId high = terrain.mesh().target(h);
  const std::span<const double> z = terrain.heights();
  if (z[low] > z[high]) std::swap(low, high);
  const Point top = terrain.points()[high];
  return top + (z[high] - level) / (z[high] - z[low]) * (terrain.points()[low] - top);
}

/// The number of levels that a height reaches.
std::size_t band_of(std::span<const double> levels, double height) {
  return std::ranges::upper_bound(levels, height) - levels.begin();
}

using Edge = std::pair<Point, Point>;

/// Joins edges that have an area on their left into rings that do not touch themselves.
std::vector<std::vector<Point>> join_rings(std::vector<Edge> edges) {
  std::ranges::sort(edges, [](const Edge& a, const Edge& b) { return a.first < b.first; });
  const auto leaving = [&](Point p) {
    return std::views::iota(std::partition_point(edges.begin(), edges.end(),
                                                 [&](const Edge& e) { return e.first < p; }) -
                                edges.begin(),
                            std::partition_point(edges.begin(), edges.end(), [&](const Edge& e) {
                              return !(p < e.first);
                            }) - edges.begin());
  };
  // An edge and its reverse enclose nothing.
  std::vector<bool> used(edges.size());
  for (std::size_t i = 0; i < edges.size(); ++i) {
    for (const auto k : leaving(edges[i].second)) {
      if (!used[i] && !used[k] && edges[k].second == edges[i].first) used[i] = used[k] = true;
    }
  }
  std::vector<std::vector<Point>> rings;
  for (std::size_t start = 0; start < edges.size(); ++start) {
    if (used[start]) continue;
    std::vector<Point> path{edges[start].first};
    std::map<Point, std::size_t> places{{path[0], 0}};
    for (std::size_t at = start; at != edges.size();) {
      used[at] = true;
      const auto [from, to] = edges[at];
      path.push_back(to);
      if (const auto [place, is_new] = places.try_emplace(to, path.size() - 1); !is_new) {
        rings.emplace_back(path.begin() + static_cast<std::ptrdiff_t>(place->second), path.end());
        for (path.pop_back(); path.back() != to; path.pop_back()) places.erase(path.back());
      }
      // The sharpest left turn stays beside the same piece of area.
      at = edges.size();
      double sharpest = -2 * std::numbers::pi;
      for (const auto k : leaving(to)) {
        if (used[k]) continue;
        const Point onward = edges[k].second - to;
        const double turn = std::atan2(cross(to - from, onward), dot(to - from, onward));
        if (turn > sharpest) at = k;
        sharpest = std::max(sharpest, turn);
      }
    }
  }
  return rings;
}

/// Gives each clockwise ring to the smallest counter-clockwise one around it.
std::vector<Polygon> nest(std::vector<std::vector<Point>> rings) {
  std::multimap<double, std::size_t> by_area;
  for (std::size_t i = 0; i < rings.size(); ++i) by_area.emplace(polygon_area(rings[i]), i);
  std::vector<Polygon> shells;
  std::vector<Box> boxes;
  for (const auto& [area, i] : by_area) {
    if (area <= 0) continue;
    boxes.push_back(bounding_box(rings[i]));
    shells.push_back({{std::exchange(rings[i], {})}});
  }
  std::vector<Polygon> polygons = shells;
  for (std::vector<Point>& hole : rings) {
    if (polygon_area(hole) >= 0) continue;
    const Point p = hole[0] + 0.5 * (hole[1] - hole[0]);
    for (std::size_t i = 0; i < shells.size(); ++i) {
      const auto [low, high] = boxes[i];
      if (p.x < low.x || p.x > high.x || p.y < low.y || p.y > high.y || !shells[i].contains(p))
        continue;
      polygons[i].rings.push_back(std::move(hole));
      break;
    }
  }
  return polygons;
}

}  // namespace

std::vector<Contour> contours(const Terrain& terrain, std::span<const double> levels) {
  const Mesh& mesh = terrain.mesh();
  std::vector<std::size_t> band;
  for (const double z : terrain.heights()) band.push_back(band_of(levels, z));
  // A line enters a triangle by an edge that runs downhill through its level.
  std::vector<std::vector<HalfedgeId>> entries(levels.size());
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    for (std::size_t k = band[mesh.target(h)]; k < band[mesh.origin[h]]; ++k)
      entries[k].push_back(h);
  }
  std::vector<Contour> lines;
  std::vector<std::size_t> passed_at(mesh.triangle_count(), levels.size());
  for (std::size_t k = 0; k < levels.size(); ++k) {
    std::ranges::stable_partition(entries[k], [&](HalfedgeId h) { return mesh.twin[h] == none; });
    for (HalfedgeId h : entries[k]) {
      if (passed_at[h / 3] == k) continue;
      std::vector<Point> points{crossing(terrain, h, levels[k])};
      for (; h != none && std::exchange(passed_at[h / 3], k) != k; h = mesh.twin[h]) {
        h = band[mesh.apex(h)] > k ? next(h) : previous(h);
        if (const Point p = crossing(terrain, h, levels[k]); p != points.back())
          points.push_back(p);
      }
      if (points.size() > 1) lines.push_back({levels[k], std::move(points)});
    }
  }
  return lines;
}

std::vector<Band> contour_bands(const Terrain& terrain, std::span<const double> levels) {
  std::vector<std::vector<Edge>> edges(levels.size() + 1);
  for (const auto& [level, points] : contours(terrain, levels)) {
    const std::size_t above = band_of(levels, level);
    for (std::size_t i = 1; i < points.size(); ++i) {
      edges[above].emplace_back(points[i - 1], points[i]);
      edges[above - 1].emplace_back(points[i], points[i - 1]);
    }
  }
  const Mesh& mesh = terrain.mesh();
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    if (mesh.twin[h] != none) continue;
    Point from = terrain.points()[mesh.origin[h]];
    const std::size_t last = band_of(levels, terrain.heights()[mesh.target(h)]);
    for (std::size_t k = band_of(levels, terrain.heights()[mesh.origin[h]]);;
         k = k < last ? k + 1 : k - 1) {
      const Point to = k == last ? terrain.points()[mesh.target(h)]
                                 : crossing(terrain, h, levels[k < last ? k : k - 1]);
      if (to != from) edges[k].emplace_back(from, to);
      from = to;
      if (k == last) break;
    }
  }
  std::vector<Band> bands;
  for (std::size_t k = 0; k < edges.size(); ++k) {
    for (Polygon& polygon : nest(join_rings(std::move(edges[k])))) {
      bands.push_back({k > 0 ? levels[k - 1] : -Box::infinity,
                       k < levels.size() ? levels[k] : Box::infinity, std::move(polygon)});
    }
  }
  return bands;
}

}  // namespace tinbench
