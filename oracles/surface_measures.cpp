#include "oracles/surface_measures.hpp"

#include "algorithms/core/kd_tree.hpp"
#include "algorithms/core/raster.hpp"
#include "oracles/exact.hpp"
#include "oracles/neighbourhoods.hpp"
#include "oracles/rational.hpp"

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

using Corners = std::array<Vertex, 3>;

Corners corners_of(const Surface& surface, TriangleId t) {
  Corners corners{};
  for (std::size_t k = 0; k < 3; ++k) {
    const VertexId v = surface.mesh.origin[3 * std::size_t{t} + k];
    corners[k] = {surface.points[v].x, surface.points[v].y, surface.heights[v]};
  }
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

/// Cuts a convex ring to the left of a line. `spare` is storage.
void keep_left(std::vector<Vertex>& ring, const Vertex& from, const Vertex& to,
               std::vector<Vertex>& spare) {
  spare.clear();
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const Vertex& a = ring[i];
    const Vertex& b = ring[i + 1 < ring.size() ? i + 1 : 0];
    const Real s = twice_area(from, to, a);
    const Real t = twice_area(from, to, b);
    if (s >= 0) spare.push_back(a);
    if (s * t < 0) {
      const Real share = s / (s - t);
      spare.push_back(
          {a.x + share * (b.x - a.x), a.y + share * (b.y - a.y), a.z + share * (b.z - a.z)});
    }
  }
  ring.swap(spare);
}

struct Totals {
  Real area = 0;
  Real above = 0;
  Real below = 0;

  void add(std::span<const Vertex> ring) {
    for (std::size_t i = 2; i < ring.size(); ++i) {
      const Real part = twice_area(ring[0], ring[i - 1], ring[i]) / 2;
      area += part;
      above += part * positive_mean({ring[0].z, ring[i - 1].z, ring[i].z});
      below += part * positive_mean({-ring[0].z, -ring[i - 1].z, -ring[i].z});
    }
  }
  [[nodiscard]] Prisms rounded() const {
    return {static_cast<double>(area), static_cast<double>(above), static_cast<double>(below)};
  }
};

/// A square grid over a surface, in which each cell lists the triangles that may meet it.
class TriangleBins {
 public:
  explicit TriangleBins(const Surface& surface)
      : box_(bounding_box(surface.points)),
        side_(static_cast<std::size_t>(std::sqrt(surface.mesh.triangle_count())) + 1),
        bins_(side_ * side_),
        last_asker_(surface.mesh.triangle_count(), none) {
    for (TriangleId t = 0; t < surface.mesh.triangle_count(); ++t)
      visit_bins(corners_of(surface, t), [&](std::vector<TriangleId>& bin) { bin.push_back(t); });
  }

  /// Calls visit(t) once for each triangle that may meet the one that `asker` numbers.
  template <class Visit>
  void visit_near(const Corners& corners, TriangleId asker, const Visit& visit) {
    visit_bins(corners, [&](const std::vector<TriangleId>& bin) {
      for (const TriangleId t : bin) {
        if (std::exchange(last_asker_[t], asker) != asker) visit(t);
      }
    });
  }

 private:
  /// Row by row, the bins between the triangle's least and greatest x in that row.
  template <class Visit>
  void visit_bins(const Corners& corners, const Visit& visit) {
    const auto side = static_cast<double>(side_);
    std::array<Point, 3> at{};
    for (std::size_t k = 0; k < 3; ++k)
      at[k] = {side * static_cast<double>((corners[k].x - box_.low.x) / box_.width()),
               side * static_cast<double>((corners[k].y - box_.low.y) / box_.height())};
    const auto bin = [&](double place) {
      return static_cast<std::size_t>(std::clamp(place, 0.0, side - 1));
    };
    const Box all = bounding_box(at);
    for (std::size_t row = bin(all.low.y); row <= bin(all.high.y); ++row) {
      Box part;
      for (std::size_t k = 0; k < 3; ++k) {
        const Point a = at[k];
        const Point b = at[(k + 1) % 3];
        if (bin(a.y) == row) part.add(a);
        for (const auto y : {static_cast<double>(row), static_cast<double>(row + 1)}) {
          if ((a.y < y) != (b.y < y)) part.add({std::lerp(a.x, b.x, (y - a.y) / (b.y - a.y)), y});
        }
      }
      for (std::size_t column = bin(part.low.x); column <= bin(part.high.x); ++column)
        visit(bins_[row * side_ + column]);
    }
  }

  Box box_;
  std::size_t side_;
  std::vector<std::vector<TriangleId>> bins_;
  std::vector<TriangleId> last_asker_;
};

}  // namespace

Prisms sum_prisms(const Surface& surface) {
  Totals totals;
  for (TriangleId t = 0; t < surface.mesh.triangle_count(); ++t) totals.add(corners_of(surface, t));
  return totals.rounded();
}

Prisms sum_prisms(const Surface& surface, const Surface& base) {
  if (base.mesh.origin.empty()) return {};
  TriangleBins bins(base);
  Totals totals;
  std::vector<Vertex> ring;
  std::vector<Vertex> spare;
  for (TriangleId t = 0; t < surface.mesh.triangle_count(); ++t) {
    const Corners top = corners_of(surface, t);
    // Cuts are rounded, so they are made near the origin.
    const auto moved = [&](Corners corners) {
      for (Vertex& v : corners) v = {v.x - top[0].x, v.y - top[0].y, v.z};
      return corners;
    };
    const Corners near_top = moved(top);
    bins.visit_near(top, t, [&](TriangleId other) {
      const auto [a, b, c] = moved(corners_of(base, other));
      const Real whole = twice_area(a, b, c);
      if (!(whole > 0)) return;
      ring.assign(near_top.begin(), near_top.end());
      keep_left(ring, a, b, spare);
      keep_left(ring, b, c, spare);
      keep_left(ring, c, a, spare);
      for (Vertex& v : ring)
        v.z -=
            a.z + (twice_area(a, v, c) * (b.z - a.z) + twice_area(a, b, v) * (c.z - a.z)) / whole;
      totals.add(ring);
    });
  }
  return totals.rounded();
}

std::vector<double> residuals(const Surface& surface, std::span<const double> observed) {
  if (observed.empty()) observed = surface.heights;
  std::vector<double> result(surface.points.size(), no_value);
  if (surface.mesh.origin.empty()) return result;
  const KdTree tree(surface.points);
  for (TriangleId t = 0; t < surface.mesh.triangle_count(); ++t) {
    const Corners c = corners_of(surface, t);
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
      const Vertex q{p.x, p.y, observed[site.id]};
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
      // In a sliver the areas above are mostly rounding.
      if (total < 1e-7 * squared_length(own.high - own.low) &&
          turn(corner(0), corner(1), corner(2)) > 0) {
        const std::array weights = barycentric_weights({corner(0), corner(1), corner(2)}, p);
        sum =
            weights[0] * (q.z - c[0].z) + weights[1] * (q.z - c[1].z) + weights[2] * (q.z - c[2].z);
        total = 1;
      }
      if (total > 0) result[site.id] = static_cast<double>(sum / total);
    });
  }
  return result;
}

std::vector<CellMeasures> measure_cells(const Mesh& delaunay, Points points, const Box& frame) {
  const Adjacency edges(delaunay, points.size());
  std::vector<CellMeasures> cells(points.size());
  std::vector<Vertex> ring;
  std::vector<Vertex> spare;
  for (VertexId v = 0; v < points.size(); ++v) {
    const auto local = [&](Point p) {
      return Vertex{0.0L + p.x - points[v].x, 0.0L + p.y - points[v].y, 0};
    };
    std::vector<VertexId> rivals(edges.of(v).begin(), edges.of(v).end());
    // Collinear points have no edges.
    for (VertexId w = 0; delaunay.origin.empty() && w < points.size(); ++w) {
      if (points[w] != points[v]) rivals.push_back(w);
    }
    if (rivals.empty() ||
        (delaunay.origin.empty() && std::ranges::find(points, points[v]) != points.begin() + v))
      continue;
    ring = {local(frame.low), local({frame.high.x, frame.low.y}), local(frame.high),
            local({frame.low.x, frame.high.y})};
    for (const VertexId w : rivals) {
      const Vertex d = local(points[w]);
      cells[v].spacing =
          std::min(cells[v].spacing, std::sqrt(squared_length(points[w] - points[v])));
      keep_left(ring, {d.x / 2, d.y / 2, 0}, {d.x / 2 - d.y, d.y / 2 + d.x, 0}, spare);
    }
    Totals cell;
    cell.add(ring);
    cells[v].area = cell.rounded().area;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Vertex& next = ring[(i + 1) % ring.size()];
      cells[v].perimeter += std::sqrt(squared_length(
          {static_cast<double>(next.x - ring[i].x), static_cast<double>(next.y - ring[i].y)}));
    }
  }
  return cells;
}

}  // namespace tinbench::oracle
