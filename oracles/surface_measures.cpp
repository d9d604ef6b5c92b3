#include "oracles/surface_measures.hpp"

#include "algorithms/core/kd_tree.hpp"
#include "algorithms/core/raster.hpp"
#include "oracles/exact.hpp"

namespace tinbench::oracle {
namespace {

using Real = long double;
struct Vertex {
  Real x;
  Real y;
  Real z;
};

Real twice_area(const Vertex& a, const Vertex& b, const Vertex& c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

std::vector<Vertex> corners_of(const Surface& surface, TriangleId t) {
  std::vector<Vertex> corners;
  for (const VertexId v : std::span(surface.mesh.origin).subspan(3 * std::size_t{t}, 3))
    corners.push_back({surface.points[v].x, surface.points[v].y, surface.heights[v]});
  return corners;
}

/// The mean over a triangle of max(z, 0).
Real positive_mean(std::array<Real, 3> z) {
  std::ranges::sort(z);
  const auto [low, middle, high] = z;
  if (high <= 0) return 0;
  if (middle <= 0) return high * high * high / (3 * (high - low) * (high - middle));
  return (low + middle + high) / 3 -
         (low < 0 ? low * low * low / (3 * (high - low) * (middle - low)) : 0);
}

void keep_left(std::vector<Vertex>& ring, const Vertex& from, const Vertex& to) {
  if (std::ranges::all_of(ring, [&](const Vertex& v) { return twice_area(from, to, v) >= 0; }))
    return;
  std::vector<Vertex> kept;
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Vertex& a = ring[i];
    const Vertex& b = ring[(i + 1) % ring.size()];
    const Real s = twice_area(from, to, a);
    const Real t = twice_area(from, to, b);
    if (s >= 0) kept.push_back(a);
    if (s * t < 0)
      kept.push_back({(s * b.x - t * a.x) / (s - t), (s * b.y - t * a.y) / (s - t),
                      (s * b.z - t * a.z) / (s - t)});
  }
  ring = std::move(kept);
}

}  // namespace

Prisms sum_prisms(const Surface& surface, Points hull) {
  Real area = 0;
  Real above = 0;
  Real below = 0;
  for (TriangleId t = 0; t < surface.mesh.triangle_count(); ++t) {
    std::vector<Vertex> ring = corners_of(surface, t);
    for (std::size_t i = 1; i < hull.size(); ++i)
      keep_left(ring, {hull[i - 1].x, hull[i - 1].y, 0}, {hull[i].x, hull[i].y, 0});
    for (std::size_t i = 2; i < ring.size(); ++i) {
      const Real part = twice_area(ring[0], ring[i - 1], ring[i]) / 2;
      area += part;
      above += part * positive_mean({ring[0].z, ring[i - 1].z, ring[i].z});
      below += part * positive_mean({-ring[0].z, -ring[i - 1].z, -ring[i].z});
    }
  }
  return {static_cast<double>(area), static_cast<double>(above), static_cast<double>(below)};
}

std::vector<double> residuals(const Surface& surface) {
  std::vector<double> result(surface.points.size(), no_value);
  if (surface.mesh.origin.empty()) return result;
  const KdTree tree(surface.points);
  for (TriangleId t = 0; t < surface.mesh.triangle_count(); ++t) {
    const std::vector<Vertex> c = corners_of(surface, t);
    const auto corner = [&](std::uint32_t k) {
      return surface.points[surface.mesh.origin[3 * t + k % 3]];
    };
    const Box own = bounding_box(std::array{corner(0), corner(1), corner(2)});
    const auto meets = [&](const Box& box) {
      return box.low.x <= own.high.x && box.high.x >= own.low.x && box.low.y <= own.high.y &&
             box.high.y >= own.low.y;
    };
    tree.search(corner(0), meets, [&](const Site& site) {
      const Point p = surface.points[site.id];
      const Vertex q{p.x, p.y, surface.heights[site.id]};
      Real sum = 0;
      Real total = 0;
      if (!meets({p, p})) return;
      for (std::uint32_t k = 0; k < 3; ++k) {
        const int side = turn(corner(k + 1), corner(k + 2), p);
        if (side < 0) return;
        const Real fraction = side * std::abs(twice_area(q, c[(k + 1) % 3], c[(k + 2) % 3]));
        sum += fraction * (q.z - c[k].z);
        total += fraction;
      }
      if (total > 0) result[site.id] = static_cast<double>(sum / total);
    });
  }
  return result;
}

}  // namespace tinbench::oracle
