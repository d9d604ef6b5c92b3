#pragma once

#include <vector>

#include "algorithms/core/conflict.hpp"

namespace tinbench {

/// Quickhull in three dimensions (Barber, Dobkin and Huhdanpaa 1996), for any `Space` with
///   bool is_above(Corners face, VertexId v)  exact and strict, and
///   double height(Corners face, VertexId v)  approximate; it only picks the next point.
/// Faces turn counter-clockwise seen from outside.
template <class Space>
class Quickhull {
 public:
  Quickhull(const Space& space, VertexId count) : space_(space), next_outside_(count) {}

  /// Grows `simplex`, the four linked faces of a tetrahedron, into the hull of all the points.
  Mesh run(Mesh simplex) && {
    mesh_ = std::move(simplex);
    reserve_triangles(mesh_, 2 * next_outside_.size() + 4);
    faces_.resize(mesh_.triangle_count());
    cone_ = {0, 1, 2, 3};
    for (VertexId v = 0; v < next_outside_.size(); ++v) assign(v);
    for (pending_ = cone_; !pending_.empty();) {
      const TriangleId face = pending_.back();
      pending_.pop_back();
      if (faces_[face].first_outside != none) add_farthest_point(face);
    }
    // Faces left over where a vertex fell inside the hull.
    for (const TriangleId face : free_) std::fill_n(&mesh_.twin[3 * face], 3, none);
    std::ranges::sort(free_);
    remove_triangles(mesh_, free_);
    return std::move(mesh_);
  }

 private:
  struct Face {
    VertexId first_outside = none;  ///< A list of points above it, the farthest first.
    VertexId seen_by = none;
    double farthest = 0;
  };
  struct HorizonEdge {
    VertexId a;
    VertexId b;
    HalfedgeId beyond;
  };

  /// Adds v to the outside set of a new face that it is above. If there is none, v is inside the
  /// hull.
  void assign(VertexId v) {
    for (std::size_t tried = 0; tried < cone_.size(); ++tried, ++last_hit_) {
      if (last_hit_ >= cone_.size()) last_hit_ = 0;
      const Corners plane = corners(mesh_, 3 * cone_[last_hit_]);
      if (!space_.is_above(plane, v)) continue;
      Face& face = faces_[cone_[last_hit_]];
      const double height = space_.height(plane, v);
      const bool leads = face.first_outside == none || height > face.farthest;
      if (leads) face.farthest = height;
      next_outside_[v] =
          std::exchange(leads ? face.first_outside : next_outside_[face.first_outside], v);
      return;
    }
  }

  void add_farthest_point(TriangleId face) {
    const VertexId v = faces_[face].first_outside;
    faces_[face].first_outside = next_outside_[v];
    find_horizon(face, v);
    build_cone(v);
    for (VertexId orphan : orphans_) {
      while (orphan != none) assign(std::exchange(orphan, next_outside_[orphan]));
    }
    pending_.insert(pending_.end(), cone_.begin(), cone_.end());
  }

  /// Frees the faces that v sees. Depth first, so that the horizon comes out in order.
  void find_horizon(TriangleId start, VertexId v) {
    horizon_.clear();
    orphans_.clear();
    const auto free_face = [&](TriangleId face) {
      orphans_.push_back(faces_[face].first_outside);
      faces_[face] = {.seen_by = v};
      free_.push_back(face);
    };
    free_face(start);
    for (exits_ = {3 * start + 2, 3 * start + 1, 3 * start}; !exits_.empty();) {
      const HalfedgeId h = exits_.back();
      exits_.pop_back();
      const HalfedgeId beyond = mesh_.twin[h];
      if (faces_[beyond / 3].seen_by == v) continue;
      if (space_.is_above(corners(mesh_, beyond), v)) {
        free_face(beyond / 3);
        exits_.insert(exits_.end(), {previous(beyond), next(beyond)});
      } else {
        horizon_.push_back({mesh_.origin[h], mesh_.target(h), beyond});
      }
    }
  }

  void build_cone(VertexId v) {
    cone_.clear();
    for (const auto [a, b, beyond] : horizon_) {
      if (free_.empty()) {
        free_.push_back(add_triangle(mesh_, a, b, v) / 3);
        faces_.emplace_back();
      }
      cone_.push_back(free_.back());
      free_.pop_back();
      set_corners(mesh_, 3 * cone_.back(), a, b, v);
      link(mesh_, 3 * cone_.back(), beyond);
    }
    TriangleId before = cone_.back();
    for (const TriangleId face : cone_)
      link(mesh_, 3 * std::exchange(before, face) + 1, 3 * face + 2);
  }

  const Space& space_;
  Mesh mesh_;
  std::vector<Face> faces_;
  Buffer<VertexId> next_outside_;
  std::vector<TriangleId> pending_;
  std::vector<TriangleId> free_;
  std::vector<TriangleId> cone_;
  std::vector<HalfedgeId> exits_;
  std::vector<HorizonEdge> horizon_;
  std::vector<VertexId> orphans_;
  std::size_t last_hit_ = 0;
};

}  // namespace tinbench
