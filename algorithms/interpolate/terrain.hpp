#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "algorithms/core/facet.hpp"
#include "algorithms/core/lanes.hpp"
#include "algorithms/core/segment.hpp"
#include "algorithms/interpolate/outline.hpp"
#include "algorithms/locate/grid_index.hpp"

namespace tinbench {

/// A read-only TIN with heights and a point-location index. Safe from any number of threads. The
/// mesh may have holes and several parts. Vertices are renumbered so that neighbours are close in
/// memory. It can be moved, unless a method is reading it.
class Terrain {
 public:
  /// The Delaunay TIN of the points.
  Terrain(Points points, std::span<const double> heights, int threads = 1);
  /// Wraps an existing mesh. Edges that are not locally Delaunay count as breaklines; `is_delaunay`
  /// skips the search for them. Requires: the mesh has twins, and each breakline is one of its
  /// edges.
  Terrain(Points points, std::span<const double> heights, Mesh mesh,
          std::span<const Segment> breaklines, bool is_delaunay);

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }
  [[nodiscard]] Points points() const { return points_; }
  [[nodiscard]] std::span<const double> heights() const { return heights_; }
  /// The caller's index of a vertex.
  [[nodiscard]] VertexId id_of(VertexId v) const { return ids_[v]; }
  /// Whether an edge is a breakline or on the boundary.
  [[nodiscard]] bool is_wall(HalfedgeId h) const {
    return mesh_.twin[h] == none || (!walls_.empty() && walls_[h]);
  }
  /// Whether it covers its convex hull.
  [[nodiscard]] bool is_convex() const { return convex_; }
  [[nodiscard]] const Box& bounds() const { return bounds_; }
  /// The mean point spacing: the square root of the area per point.
  [[nodiscard]] double spacing() const { return spacing_; }

  struct Location {
    HalfedgeId edge = none;  ///< In the triangle that holds the point; none outside.
    bool on_border = false;  ///< The point is outside `edge` only by rounding, and counts as on it.
  };
  /// Finds the triangle that contains p. `hint` carries the last result between calls; start it at
  /// 0. For a point on an edge or vertex, the choice of triangle depends on coordinates alone.
  [[nodiscard]] Location locate(Point p, HalfedgeId& hint) const;

  /// A quick test, without a walk, that is true for most points on the mesh and for no others.
  [[nodiscard]] bool surely_holds(Point p) const { return outline_->surely_holds(p); }

  /// The half-edge that starts at the lexicographically smallest corner of h's triangle. Sums that
  /// start there round alike however the mesh is numbered.
  [[nodiscard]] HalfedgeId first_edge(HalfedgeId h) const {
    h = h / 3 * 3;
    const auto corner = [&](HalfedgeId e) { return points_[mesh_.origin[e]]; };
    const HalfedgeId lesser = h + static_cast<HalfedgeId>(is_before(corner(h + 1), corner(h)));
    return lesser +
           (h + 2 - lesser) * static_cast<HalfedgeId>(is_before(corner(h + 2), corner(lesser)));
  }

  /// Sets the tolerance at the boundary from the bounds of a larger dataset, of which this is a
  /// tile.
  void take_rounding_from(const Box& whole);

  /// Counts points within this distance outside the boundary as on it, as where a projection has
  /// bent the boundary's edges.
  void widen_boundary(double distance) { rounding_ = std::max(rounding_, distance); }

  /// Positions that are no further apart than this differ only by rounding.
  [[nodiscard]] double rounding() const { return rounding_; }

  /// Whether p is within rounding of a boundary edge of its triangle, on either side.
  [[nodiscard]] bool is_on_boundary(Location at, Point p) const;

  /// Disjoint stretches of x, in order, outside which locate() finds nothing between two values of
  /// y.
  void cover(Outline::Stretch ys, std::vector<Outline::Stretch>& xs) const {
    outline_->cover(ys, 4 * rounding_, xs);
  }

  /// Evaluates the plane of the located triangle at p.
  [[nodiscard]] Sample facet(Location at, Point p) const;

  /// Calls visit(t) for at least the triangles that meet a box, some more than once.
  template <class Visit>
  void for_triangles_near(const Box& box, const Visit& visit) const {
    const Buckets& all = buckets();
    all.for_cells(box, [&](std::size_t cell) {
      for (std::size_t i = all.starts[cell]; i < all.starts[cell + 1]; ++i) visit(all.triangles[i]);
    });
  }
  /// The side of the cells that for_triangles_near() searches: a smaller box costs no less.
  [[nodiscard]] double bucket_size() const { return 1 / buckets().scale; }
  [[nodiscard]] Box box_of(TriangleId t) const;

 private:
  /// Each cell of a grid lists the triangles whose boxes meet it.
  struct Buckets {
    Point origin;
    double scale;
    std::size_t columns;
    std::size_t rows;
    std::vector<std::size_t> starts;
    Buffer<TriangleId> triangles;

    template <class Visit>
    void for_cells(const Box& box, const Visit& visit) const {
      const auto index = [&](double offset, std::size_t count) {
        return static_cast<std::size_t>(
            std::clamp(offset * scale, 0.0, static_cast<double>(count - 1)));
      };
      for (std::size_t row = index(box.low.y - origin.y, rows);
           row <= index(box.high.y - origin.y, rows); ++row) {
        for (std::size_t column = index(box.low.x - origin.x, columns);
             column <= index(box.high.x - origin.x, columns); ++column) {
          visit(row * columns + column);
        }
      }
    }
  };
  /// a < b, free of branches.
  static bool is_before(Point a, Point b) {
    return (bits(as_pair(a) < as_pair(b)) >> static_cast<unsigned>(a.x == b.x) & 1) != 0;
  }
  const Buckets& buckets() const;
  [[nodiscard]] HalfedgeId settle_tie(HalfedgeId h, Point p) const;
  void renumber(Points points, std::span<const double> heights);
  void build_index();
  void survey_boundary();
  [[nodiscard]] Location search(Point p) const;
  [[nodiscard]] Location slide_along_hull(HalfedgeId h, Point p) const;
  [[nodiscard]] bool is_within_rounding(HalfedgeId h, Point p) const;

  Mesh mesh_;
  Buffer<Point> points_;
  Buffer<double> heights_;
  Buffer<VertexId> ids_;
  std::vector<bool> walls_;
  Box bounds_;
  double spacing_ = 1;
  double rounding_ = 0;
  bool convex_ = true;
  std::optional<locate::GridIndex> index_;
  std::optional<Outline> outline_;
  std::unique_ptr<std::once_flag> has_buckets_ = std::make_unique<std::once_flag>();
  mutable Buckets buckets_{};
};

}  // namespace tinbench
