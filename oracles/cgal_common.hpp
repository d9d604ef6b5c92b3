#pragma once

// For the oracles' own source files alone: CGAL is slow to compile.

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <unordered_map>

#include "algorithms/core/mesh.hpp"
#include "algorithms/core/point.hpp"

namespace tinbench::oracle {

using Epick = CGAL::Exact_predicates_inexact_constructions_kernel;

inline Epick::Point_2 to_cgal(Point p) { return {p.x, p.y}; }
inline Point from_cgal(const Epick::Point_2& p) { return {p.x(), p.y()}; }

/// The points as CGAL's type, converted as they are read.
inline auto cgal_iterator(Points::iterator at) {
  return boost::make_transform_iterator(at, [](Point p) { return to_cgal(p); });
}

/// Finds a point's lowest index from its position. Vertices that carry indices would slow CGAL
/// down.
class IndexByPosition {
 public:
  explicit IndexByPosition(Points points)
      : points_(points), table_(std::bit_ceil(2 * points.size() + 1), none) {
    for (auto v = static_cast<VertexId>(points.size()); v-- > 0;) table_[slot(points[v])] = v;
  }
  /// The index of p; none for a position that is not among the points.
  VertexId operator()(const Epick::Point_2& p) const { return table_[slot(from_cgal(p))]; }

 private:
  [[nodiscard]] std::size_t slot(Point p) const {
    std::size_t i = std::hash<double>()(p.x) * 31 + std::hash<double>()(p.y);
    for (i &= table_.size() - 1; table_[i] != none && points_[table_[i]] != p;)
      i = (i + 1) & (table_.size() - 1);
    return i;
  }

  Points points_;
  Buffer<VertexId> table_;
};

/// Overwrites each vertex's x with its index, which spoils the triangulation but spares a search
/// for every corner. Vertices that are not among the points go to `added`.
template <class Triangulation>
Mesh take_mesh(Triangulation& triangulation, Points points, Buffer<Point>* added = nullptr) {
  const IndexByPosition index_of(points);
  for (const auto vertex : triangulation.finite_vertex_handles()) {
    std::size_t index = index_of(vertex->point());
    if (index == none && added != nullptr) {
      index = points.size() + added->size();
      added->push_back(from_cgal(vertex->point()));
    }
    vertex->set_point({static_cast<double>(index), 0.0});
  }
  Mesh mesh;
  for (const auto face : triangulation.finite_face_handles()) {
    for (int k = 0; k < 3; ++k)
      mesh.origin.push_back(static_cast<VertexId>(face->vertex(k)->point().x()));
  }
  return mesh;
}

}  // namespace tinbench::oracle
