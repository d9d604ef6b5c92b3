#include "datasets/meshes/face_list.hpp"

#include <fmt/core.h>
#include <array>

#include "algorithms/core/convex_polygon.hpp"

namespace tinbench {
namespace {

/// The polygon in plan or, if it stands vertical, from the side; turning counter-clockwise.
std::vector<Point> flattened(const Dataset& mesh, std::span<const VertexId> corners) {
  std::array<std::vector<Point>, 3> views;
  for (const VertexId v : corners) {
    const Point p = mesh.points[v] - mesh.points[corners[0]];
    views[0].push_back(p);
    views[1].push_back({p.x, mesh.heights[v]});
    views[2].push_back({p.y, mesh.heights[v]});
  }
  const auto size = [&](std::size_t view) { return std::abs(polygon_area(views[view])); };
  const std::size_t side = size(1) > size(2) ? 1 : 2;
  std::vector<Point> ring = std::move(views[size(0) >= 1e-9 * size(side) ? 0 : side]);
  if (polygon_area(ring) < 0) std::ranges::transform(ring, ring.begin(), transposed);
  return ring;
}

/// Ear clipping. A ring that crosses itself may run out of ears, and then ends as a fan.
void clip_ears(std::vector<VertexId> corners, std::vector<Point> ring,
               Buffer<VertexId>& triangles) {
  const auto is_ear = [&](Point a, Point b, Point c) {
    return cross(b - a, c - a) > 0 && std::ranges::none_of(ring, [&](Point p) {
             return p != a && p != b && p != c && cross(b - a, p - a) >= 0 &&
                    cross(c - b, p - b) >= 0 && cross(a - c, p - c) >= 0;
           });
  };
  for (std::size_t tip = 1, misses = 0; ring.size() > 3 && misses < ring.size();) {
    tip %= ring.size();
    const std::size_t before = (tip + ring.size() - 1) % ring.size();
    const std::size_t after = (tip + 1) % ring.size();
    const bool is_repeat = ring[tip] == ring[after];
    if (!is_repeat && !is_ear(ring[before], ring[tip], ring[after])) {
      ++tip;
      ++misses;
      continue;
    }
    if (corners[tip] != corners[after])
      triangles.insert(triangles.end(), {corners[before], corners[tip], corners[after]});
    ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(tip));
    corners.erase(corners.begin() + static_cast<std::ptrdiff_t>(tip));
    misses = 0;
  }
  for (std::size_t k = 2; k < corners.size(); ++k)
    triangles.insert(triangles.end(), {corners[0], corners[k - 1], corners[k]});
}

}  // namespace

std::string FaceList::fault(std::int64_t corners) {
  if (corners >= 3 && corners <= static_cast<std::int64_t>(max_corners)) return "";
  return fmt::format("a face has {} corners, but must have from 3 to {}", corners, max_corners);
}

void FaceList::add(std::span<const VertexId> corners) {
  if (corners.size() == 3) {
    triangles_.insert(triangles_.end(), corners.begin(), corners.end());
  } else {
    polygons_.emplace_back(corners.begin(), corners.end());
  }
}

void FaceList::add_element(std::span<const VertexId> nodes, std::size_t corners, Dataset& mesh) {
  if (corners == 2) mesh.segments.push_back({nodes[0], nodes[1]});
  if (corners > 2) add(nodes.first(corners));
  for (const VertexId v : nodes.subspan(corners)) inner_nodes_.push_back(v);
}

void FaceList::move_into(Dataset& mesh) {
  for (const std::vector<VertexId>& corners : polygons_)
    clip_ears(corners, flattened(mesh, corners), triangles_);
  if (!polygons_.empty())
    mesh.notes.push_back(fmt::format(
        "{} faces have more than three corners, and are cut into triangles", polygons_.size()));
  Buffer<VertexId>& origin = (mesh.faces ? *mesh.faces : mesh.faces.emplace()).origin;
  if (origin.empty()) origin.swap(triangles_);
  origin.insert(origin.end(), triangles_.begin(), triangles_.end());
  if (!inner_nodes_.empty()) {
    std::vector<bool> dropped(mesh.points.size());
    for (const VertexId v : inner_nodes_) dropped[v] = true;
    for (const VertexId v : origin) dropped[v] = false;
    for (const auto [a, b] : mesh.segments) dropped[a] = dropped[b] = false;
    mesh.leave_out(inner_nodes, std::ranges::count(dropped, true),
                   "elements of higher order are read as flat");
    remove_points(mesh, dropped);
  }
  *this = {};
}

}  // namespace tinbench
