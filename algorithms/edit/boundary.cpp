#include "algorithms/edit/boundary.hpp"

#include <map>
#include <numbers>

#include "algorithms/core/circumcircle.hpp"
#include "algorithms/core/conflict.hpp"
#include "algorithms/edit/regions.hpp"

namespace tinbench {
namespace {

class BoundaryEditor {
 public:
  BoundaryEditor(const Mesh& mesh, Points points, const BoundaryOptions& options)
      : mesh_(mesh),
        points_(points),
        options_(options),
        kept_(mesh.triangle_count()),
        filled_(kept_) {}

  std::vector<bool> run() && {
    for (TriangleId t = 0; t < mesh_.triangle_count(); ++t) kept_[t] = !is_too_large(t);
    // A triangle is filled in at most once, so the edits cannot chase each other.
    for (bool changed = true; changed;) {
      changed = (options_.min_hole > 0 || options_.min_island > 0) && edit_holes_and_islands();
      if (options_.single_points) changed = remove_multiple_points() || changed;
      if (options_.spike_angle > 0) changed = remove_spikes() || changed;
    }
    return std::move(kept_);
  }

 private:
  [[nodiscard]] bool is_too_large(TriangleId t) const {
    const auto [i, j, k] = corners(mesh_, 3 * t);
    return options_.is_too_large(points_[i], points_[j], points_[k]);
  }

  [[nodiscard]] bool is_kept_beyond(HalfedgeId h) const {
    return mesh_.twin[h] != none && kept_[mesh_.twin[h] / 3];
  }

  /// In degrees, at the origin of h.
  [[nodiscard]] double angle_at(HalfedgeId h) const {
    const Point u = points_[mesh_.target(h)] - points_[mesh_.origin[h]];
    const Point v = points_[mesh_.apex(h)] - points_[mesh_.origin[h]];
    return std::atan2(cross(u, v), dot(u, v)) * 180 / std::numbers::pi;
  }

  bool remove_spikes() {
    std::vector<TriangleId> pending(mesh_.triangle_count());
    for (TriangleId t = 0; t < pending.size(); ++t) pending[t] = t;
    bool changed = false;
    while (!pending.empty()) {
      const TriangleId t = pending.back();
      pending.pop_back();
      const auto is_spike = [&](HalfedgeId h) {
        return !is_kept_beyond(h) && !is_kept_beyond(previous(h)) &&
               angle_at(h) < options_.spike_angle;
      };
      if (!kept_[t] || !(is_spike(3 * t) || is_spike(3 * t + 1) || is_spike(3 * t + 2))) continue;
      kept_[t] = false;
      changed = true;
      for (HalfedgeId h = 3 * t; h < 3 * t + 3; ++h) {
        if (is_kept_beyond(h)) pending.push_back(mesh_.twin[h] / 3);
      }
    }
    return changed;
  }

  bool remove_multiple_points() {
    using Fan = std::pair<double, std::vector<TriangleId>>;
    std::map<VertexId, std::vector<Fan>> fans;
    for (HalfedgeId first = 0; first < mesh_.halfedge_count(); ++first) {
      if (!kept_[first / 3] || is_kept_beyond(first)) continue;
      auto& [angle, triangles] = fans[mesh_.origin[first]].emplace_back();
      for (HalfedgeId h = first; h != none;
           h = is_kept_beyond(previous(h)) ? mesh_.twin[previous(h)] : none) {
        angle += angle_at(h);
        triangles.push_back(h / 3);
      }
    }
    bool changed = false;
    for (auto& [vertex, around] : fans) {
      around.erase(std::ranges::max_element(around));
      for (const Fan& fan : around) {
        for (const TriangleId t : fan.second) kept_[t] = false;
        changed = true;
      }
    }
    return changed;
  }

  bool edit_holes_and_islands() {
    std::vector<bool> walls(mesh_.origin.size());
    for (HalfedgeId h = 0; h < walls.size(); ++h)
      walls[h] = mesh_.twin[h] != none && kept_[h / 3] != is_kept_beyond(h);
    const Regions regions = find_regions(mesh_, points_, walls);
    bool changed = false;
    for (TriangleId t = 0; t < kept_.size(); ++t) {
      const Regions::Region& region = regions.list[regions.of_triangle[t]];
      const bool fills =
          !kept_[t] && !filled_[t] && !region.open && region.triangles < options_.min_hole;
      if (fills) changed = kept_[t] = filled_[t] = true;
    }
    // Filling may have joined an island to the mainland, so islands wait for the next round.
    if (changed) return true;
    for (TriangleId t = 0; t < kept_.size(); ++t) {
      if (!kept_[t] || regions.list[regions.of_triangle[t]].triangles >= options_.min_island)
        continue;
      kept_[t] = false;
      changed = true;
    }
    return changed;
  }

  const Mesh& mesh_;
  Points points_;
  const BoundaryOptions& options_;
  std::vector<bool> kept_;
  std::vector<bool> filled_;
};

}  // namespace

bool BoundaryOptions::is_too_large(Point a, Point b, Point c) const {
  if (std::sqrt(std::max({squared_length(a - b), squared_length(b - c), squared_length(c - a)})) >
      max_edge)
    return true;
  if (max_diameter == Box::infinity) return false;
  // In order, so that the rounding does not depend on which corner came first.
  std::array sorted{a, b, c};
  std::ranges::sort(sorted, std::less<>());
  const Circle circle = circumcircle(sorted[0], sorted[1], sorted[2]);
  return circle.slack == Box::infinity || 2 * circle.radius > max_diameter;
}

std::vector<bool> delineate(const Mesh& mesh, Points points, const BoundaryOptions& options) {
  return BoundaryEditor(mesh, points, options).run();
}

}  // namespace tinbench
