#include "algorithms/edit/regions.hpp"

#include <numeric>
#include <unordered_map>

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/walk.hpp"

namespace tinbench {
namespace {

/// For each vertex, the sorted list of the higher vertices that a segment joins it to.
class EdgeSet {
 public:
  explicit EdgeSet(std::span<const Segment> segments) : others_(segments.size()) {
    std::size_t vertices = 0;
    for (const auto [a, b] : segments)
      vertices = std::max(vertices, std::min(a, b) + std::size_t{1});
    starts_.assign(vertices + 1, 0);
    for (const auto [a, b] : segments) ++starts_[std::min(a, b)];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (const auto [a, b] : segments) others_[--starts_[std::min(a, b)]] = std::max(a, b);
    for (std::size_t v = 0; v < vertices; ++v)
      std::sort(others_.data() + starts_[v], others_.data() + starts_[v + 1]);
  }
  [[nodiscard]] bool has(const Mesh& mesh, HalfedgeId h) const {
    const std::size_t low = std::min(mesh.origin[h], mesh.target(h));
    return low + 1 < starts_.size() &&
           std::binary_search(others_.data() + starts_[low], others_.data() + starts_[low + 1],
                              std::max(mesh.origin[h], mesh.target(h)));
  }
  /// A list is two dependent loads away, so it is fetched in two steps, for two later half-edges.
  void prefetch(const Mesh& mesh, HalfedgeId far, HalfedgeId near) const {
    const auto start_of = [&](HalfedgeId h) {
      return &starts_[std::min<std::size_t>({mesh.origin[h], mesh.target(h), starts_.size() - 1})];
    };
    __builtin_prefetch(start_of(far));
    __builtin_prefetch(others_.data() + *start_of(near));
  }

 private:
  Buffer<std::uint32_t> starts_;
  Buffer<VertexId> others_;
};

}  // namespace

bool Polygon::contains(Point p) const {
  bool inside = false;
  for (const std::vector<Point>& ring : rings) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point a = ring[i];
      const Point b = ring[i + 1 < ring.size() ? i + 1 : 0];
      if ((a.y > p.y) != (b.y > p.y) && (orientation(a, b, p) > 0) == (b.y > p.y)) inside = !inside;
    }
  }
  return inside;
}

std::vector<bool> edges_among(const Mesh& mesh, std::span<const Segment> segments) {
  const EdgeSet set(segments);
  std::vector<bool> marks(mesh.origin.size());
  for (HalfedgeId h = 0; h < mesh.halfedge_count() && !segments.empty(); ++h) {
    if (h + 48 < mesh.halfedge_count()) set.prefetch(mesh, h + 48, h + 24);
    marks[h] = set.has(mesh, h);
  }
  return marks;
}

Regions find_regions(const Mesh& mesh, Points points, const std::vector<bool>& walls) {
  Regions regions{std::vector<std::uint32_t>(mesh.triangle_count(), none), {}};
  std::vector<TriangleId> pending;
  for (TriangleId seed = 0; seed < mesh.triangle_count(); ++seed) {
    if (regions.of_triangle[seed] != none) continue;
    const auto id = regions.of_triangle[seed] = static_cast<std::uint32_t>(regions.list.size());
    Regions::Region& region = regions.list.emplace_back();
    double largest = -Box::infinity;
    for (pending = {seed}; !pending.empty();) {
      const TriangleId t = pending.back();
      pending.pop_back();
      const double area = triangle_area(mesh, points, t);
      ++region.triangles;
      if (area > largest) {
        const auto [a, b, c] = corners(mesh, 3 * t);
        region.inside = points[a] + (1.0 / 3) * ((points[b] - points[a]) + (points[c] - points[a]));
        largest = area;
      }
      for (HalfedgeId h = 3 * t; h < 3 * t + 3; ++h) {
        if (walls[h]) continue;
        region.open = region.open || mesh.twin[h] == none;
        if (mesh.twin[h] == none || regions.of_triangle[mesh.twin[h] / 3] != none) continue;
        regions.of_triangle[pending.emplace_back(mesh.twin[h] / 3)] = id;
      }
    }
  }
  return regions;
}

std::vector<bool> outside_holes(const Mesh& mesh, Points points, std::span<const Segment> segments,
                                Points holes) {
  const Regions regions = find_regions(mesh, points, edges_among(mesh, segments));
  std::vector<bool> is_hole(regions.list.size());
  WalkEnd end{0, false};
  for (const Point p : mesh.origin.empty() ? Points() : holes) {
    end = stochastic_walk(Kernel<false>(), mesh, points.data(), end.edge, p);
    if (!end.outside) is_hole[regions.of_triangle[end.edge / 3]] = true;
  }
  std::vector<bool> kept;
  for (const std::uint32_t region : regions.of_triangle) kept.push_back(!is_hole[region]);
  return kept;
}

std::vector<bool> enclosed_triangles(const Mesh& mesh, Points points,
                                     std::span<const Segment> segments, Points holes) {
  const Regions regions = find_regions(mesh, points, edges_among(mesh, segments));
  std::vector<bool> kept = outside_holes(mesh, points, segments, holes);
  for (TriangleId t = 0; t < kept.size(); ++t)
    kept[t] = kept[t] && !regions.list[regions.of_triangle[t]].open;
  return kept;
}

std::vector<std::uint32_t> polygons_of(const Regions& regions, std::span<const Polygon> polygons) {
  std::vector<std::pair<double, std::uint32_t>> by_x;
  for (std::uint32_t r = 0; r < regions.list.size(); ++r)
    by_x.emplace_back(regions.list[r].inside.x, r);
  std::ranges::sort(by_x);
  std::vector<std::uint32_t> owners(regions.list.size(), none);
  for (std::uint32_t i = 0; i < polygons.size(); ++i) {
    Box box;
    for (const std::vector<Point>& ring : polygons[i].rings) {
      for (const Point p : ring) box.add(p);
    }
    for (auto at = std::ranges::lower_bound(by_x, std::pair(box.low.x, 0U));
         at != by_x.end() && at->first <= box.high.x; ++at) {
      const Point p = regions.list[at->second].inside;
      if (p.y >= box.low.y && p.y <= box.high.y && polygons[i].contains(p)) owners[at->second] = i;
    }
  }
  return owners;
}

std::vector<TriangleId> keep_triangles(Mesh& mesh, const std::vector<bool>& kept) {
  std::vector<TriangleId> old_numbers;
  Buffer<TriangleId> new_numbers(mesh.triangle_count(), none);
  for (TriangleId t = 0; t < mesh.triangle_count(); ++t) {
    if (kept[t]) new_numbers[t] = static_cast<TriangleId>(old_numbers.size());
    if (kept[t]) old_numbers.push_back(t);
  }
  for (HalfedgeId h = 0; h < 3 * old_numbers.size(); ++h) {
    const HalfedgeId old = 3 * old_numbers[h / 3] + h % 3;
    const HalfedgeId twin = mesh.twin[old];
    mesh.origin[h] = mesh.origin[old];
    mesh.twin[h] = twin == none || !kept[twin / 3] ? none : 3 * new_numbers[twin / 3] + twin % 3;
  }
  resize_triangles(mesh, old_numbers.size());
  return old_numbers;
}

std::vector<std::vector<std::vector<VertexId>>> outline(const Mesh& mesh, Points points) {
  std::vector<bool> done(mesh.origin.size());
  const Regions parts = find_regions(mesh, points, done);
  std::vector<std::vector<std::vector<VertexId>>> polygons(parts.list.size());
  std::unordered_map<VertexId, std::size_t> places;
  std::vector<VertexId> path;
  for (HalfedgeId first = 0; first < mesh.halfedge_count(); ++first) {
    if (mesh.twin[first] != none || done[first]) continue;
    auto& rings = polygons[parts.of_triangle[first / 3]];
    path = {mesh.origin[first]};
    places = {{path[0], 0}};
    for (HalfedgeId h = first; !done[h];) {
      done[h] = true;
      path.push_back(mesh.target(h));
      // Coming back to a vertex closes a ring.
      if (const auto [place, is_new] = places.emplace(path.back(), path.size() - 1); !is_new) {
        const std::size_t start = place->second;
        rings.emplace_back(path.begin() + static_cast<std::ptrdiff_t>(start), path.end());
        for (std::size_t i = start + 1; i + 1 < path.size(); ++i) places.erase(path[i]);
        path.resize(start + 1);
      }
      for (h = next(h); mesh.twin[h] != none;) h = next(mesh.twin[h]);
    }
  }
  const auto is_outer = [&](const std::vector<VertexId>& ring) {
    const auto least =
        std::ranges::min_element(ring, std::less<>(), [&](VertexId v) { return points[v]; });
    return orientation(points[least == ring.begin() ? ring.end()[-2] : least[-1]], points[*least],
                       points[least[1]]) > 0;
  };
  for (auto& rings : polygons) std::stable_partition(rings.begin(), rings.end(), is_outer);
  return polygons;
}

std::size_t remove_flat_triangles(Mesh& mesh, Points points, std::span<const double> heights,
                                  std::span<const Segment> segments) {
  const EdgeSet fixed(segments);
  std::size_t flips = 0;
  // Each flip turns one flat triangle and one sloping into two sloping, so this ends.
  flip_until_stable(mesh, [&](HalfedgeId h) {
    const auto [a, b, c] = corners(mesh, h);
    const bool one_flat =
        heights[a] == heights[b] &&
        (heights[c] == heights[a]) != (heights[mesh.apex(mesh.twin[h])] == heights[a]);
    const bool flips_it =
        one_flat && !fixed.has(mesh, h) && is_flippable(Kernel<false>(), mesh, points.data(), h);
    flips += flips_it ? 1 : 0;
    return flips_it;
  });
  return flips;
}

}  // namespace tinbench
