#pragma once

// Dividing a finished mesh into regions, and tracing their boundaries.

#include <vector>

#include "algorithms/core/point.hpp"
#include "algorithms/core/segment.hpp"

namespace tinbench {

/// Closed rings, read by the even-odd rule: usually an outer ring and its holes.
struct Polygon {
  std::vector<std::vector<Point>> rings;

  [[nodiscard]] bool contains(Point p) const;
};

/// Per half-edge: whether it is one of the segments. Requires: each segment is a single edge.
std::vector<bool> edges_among(const Mesh& mesh, std::span<const Segment> segments);

/// The connected parts into which constrained edges divide a mesh.
struct Regions {
  std::vector<std::uint32_t> of_triangle;
  struct Region {
    Point inside;  ///< The middle of its largest triangle.
    std::size_t triangles = 0;
    bool open = false;  ///< It touches the mesh's boundary at an unconstrained edge.
  };
  std::vector<Region> list;
};

/// Finds the regions. `constrained edges` says for each half-edge whether it is constrained.
Regions find_regions(const Mesh& mesh, Points points, const std::vector<bool>& walls);

/// For each triangle, whether it lies outside every hole. As in a .poly file, a hole is the region
/// around a point, bounded by segments. Requires: the mesh covers its hull, and each segment is an
/// edge.
std::vector<bool> outside_holes(const Mesh& mesh, Points points, std::span<const Segment> segments,
                                Points holes);

/// The same, less the regions that the segments do not enclose.
std::vector<bool> enclosed_triangles(const Mesh& mesh, Points points,
                                     std::span<const Segment> segments, Points holes);

/// For each region, the index of the last polygon that contains it, or none.
std::vector<std::uint32_t> polygons_of(const Regions& regions, std::span<const Polygon> polygons);

/// Removes the triangles that are not kept, and returns the old number of each that remains.
std::vector<TriangleId> keep_triangles(Mesh& mesh, const std::vector<bool>& kept);

/// The boundary of each connected part: its outer ring, counter-clockwise, then its holes. A ring's
/// last vertex repeats its first, and no ring touches itself.
std::vector<std::vector<std::vector<VertexId>>> outline(const Mesh& mesh, Points points);

/// Flips flat triangles along contour lines into sloping ones where a flip can (Herva 2009, 4.2.2),
/// leaving the segments. Returns the number of flips. The result is no longer Delaunay.
std::size_t remove_flat_triangles(Mesh& mesh, Points points, std::span<const double> heights,
                                  std::span<const Segment> segments);

inline double triangle_area(const Mesh& mesh, Points points, TriangleId t) {
  const Point a = points[mesh.origin[3 * t]];
  return cross(points[mesh.origin[3 * t + 1]] - a, points[mesh.origin[3 * t + 2]] - a) / 2;
}

}  // namespace tinbench
