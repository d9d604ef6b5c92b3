#pragma once
// The walks that `incremental` compares with the stochastic one. Each starts from a finite triangle
// of a mesh that ghost triangles close.

#include "algorithms/core/hash.hpp"
#include "algorithms/core/walk.hpp"

namespace tinbench::incremental {

template <class Kernel>
class Walker {
 public:
  Walker(const Kernel& kernel, const Mesh& mesh, const Point* points, Point goal)
      : kernel_(kernel), mesh_(mesh), points_(points), goal_(goal) {}

  /// Leaves each triangle by the first edge that has the goal beyond it. That ends in a Delaunay
  /// triangulation, though not in every other.
  [[nodiscard]] WalkEnd visibility(HalfedgeId entry) const {
    for (bool is_first = true;; is_first = false) {
      kernel_.count(&Counters::walk_steps);
      HalfedgeId exit = entry;
      if (!is_first || side_of(entry) >= 0) {
        exit = side_of(next(entry)) < 0 ? next(entry) : previous(entry);
        if (exit == previous(entry) && side_of(exit) >= 0) return {entry, false};
      }
      if (is_on_hull(exit)) return {exit, true};
      entry = mesh_.twin[exit];
    }
  }

  /// Turns about the origin of `spoke` until it faces the goal, and follows the line from there.
  [[nodiscard]] WalkEnd straight(HalfedgeId spoke) const {
    const Point source = points_[mesh_.origin[spoke]];
    int left_side = 0;
    while (true) {
      kernel_.count(&Counters::walk_steps);
      const bool turns_right = side_of(spoke) < 0;
      left_side = turns_right ? -1 : side_of(previous(spoke));
      if (left_side >= 0) break;
      const HalfedgeId exit = turns_right ? spoke : previous(spoke);
      if (is_on_hull(exit)) return {exit, true};
      spoke = turns_right ? next(mesh_.twin[exit]) : mesh_.twin[exit];
    }
    // Vertices on the line all count for one side, so no edge along the line is ever the exit.
    const int least_left = left_side == 0 ? 0 : 1;
    HalfedgeId exit = next(spoke);
    while (side_of(exit) < 0) {
      if (is_on_hull(exit)) return {exit, true};
      kernel_.count(&Counters::walk_steps);
      const HalfedgeId entry = mesh_.twin[exit];
      const bool apex_is_left =
          kernel_.orientation(source, goal_, points_[mesh_.apex(entry)]) >= least_left;
      exit = apex_is_left ? next(entry) : previous(entry);
    }
    return {exit, false};
  }

  /// Of `start` and a sample of the half-edges, the one whose origin is nearest to the goal.
  [[nodiscard]] HalfedgeId jump(HalfedgeId start) const {
    const auto distance = [&](HalfedgeId h) {
      return squared_length(points_[mesh_.origin[h]] - goal_);
    };
    const auto samples = static_cast<std::uint64_t>(std::cbrt(mesh_.triangle_count() / 2));
    double least = distance(start);
    for (std::uint64_t i = 0; i < samples; ++i) {
      const auto h = static_cast<HalfedgeId>(
          pick(hash(i << 32 | mesh_.halfedge_count()), mesh_.halfedge_count()));
      if (mesh_.is_ghost(h / 3) || distance(h) >= least) continue;
      least = distance(start = h);
    }
    return start;
  }

 private:
  /// Negative if the goal is to the right of h.
  [[nodiscard]] int side_of(HalfedgeId h) const {
    return kernel_.orientation(points_[mesh_.origin[h]], points_[mesh_.target(h)], goal_);
  }
  [[nodiscard]] bool is_on_hull(HalfedgeId h) const { return mesh_.apex(mesh_.twin[h]) == ghost; }

  const Kernel& kernel_;
  const Mesh& mesh_;
  const Point* points_;
  Point goal_;
};

}  // namespace tinbench::incremental
