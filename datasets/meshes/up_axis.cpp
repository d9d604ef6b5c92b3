#include "datasets/meshes/up_axis.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "datasets/io/input.hpp"

namespace tinbench {
namespace {

/// The faces as seen along one axis.
struct View {
  double area = 0;
  double signed_area = 0;

  /// Whether all faces show the same side, as those of a terrain do from above.
  [[nodiscard]] bool is_one_sheet() const {
    return area > 0 && std::abs(signed_area) >= 0.99 * area;
  }
};

std::array<View, 3> views_of(const Dataset& mesh) {
  std::array<View, 3> views;
  const std::span<const VertexId> v = mesh.corners();
  for (std::size_t h = 0; h < v.size(); h += 3) {
    const Point a = mesh.points[v[h + 1]] - mesh.points[v[h]];
    const Point b = mesh.points[v[h + 2]] - mesh.points[v[h]];
    const double az = mesh.heights[v[h + 1]] - mesh.heights[v[h]];
    const double bz = mesh.heights[v[h + 2]] - mesh.heights[v[h]];
    const std::array normal{a.y * bz - az * b.y, az * b.x - a.x * bz, cross(a, b)};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      views[axis].area += std::abs(normal[axis]);
      views[axis].signed_area += normal[axis];
    }
  }
  return views;
}

/// Whether neighbouring faces turn alike, so that a face seen from behind is a fold.
bool is_wound_alike(const Mesh& faces) {
  std::vector<Segment> edges;
  edges.reserve(faces.halfedge_count());
  for (HalfedgeId h = 0; h < faces.halfedge_count(); ++h)
    edges.push_back({faces.origin[h], faces.target(h)});
  std::ranges::sort(edges);
  return std::ranges::adjacent_find(edges) == edges.end();
}

/// A quarter turn about x, which keeps the axes right-handed.
void turn_y_up_to_z(Dataset& mesh) {
  for (std::size_t i = 0; i < mesh.points.size(); ++i)
    mesh.heights[i] = std::exchange(mesh.points[i].y, 0 - mesh.heights[i]);
}

}  // namespace

void settle_up_axis(Dataset& mesh, const std::string& file, bool is_usual,
                    const ReadOptions& options) {
  if (options.up == UpAxis::y) turn_y_up_to_z(mesh);
  if (options.up) return;
  const auto [x, y, z] = views_of(mesh);
  const double others = std::max(x.area, z.area);
  const bool is_likely = y.area > (y.is_one_sheet() ? 1.5 : 5) * others;
  const bool is_sure =
      is_likely && y.is_one_sheet() && !z.is_one_sheet() && is_wound_alike(*mesh.faces);
  if (!(is_usual ? is_likely : is_sure)) return;
  const std::string doubt =
      "its faces look along y, so it seems to have y up; say --up y, or --up z if it is a wall";
  if (!options.prefer_ground && !options.as_mesh) return mesh.notes.push_back("warning: " + doubt);
  if (!is_sure || !is_usual) throw_input_error(file, doubt);
  turn_y_up_to_z(mesh);
  mesh.notes.emplace_back(
      "its faces all look along y, so it is read with y up and north along -z; --up z says "
      "otherwise");
}

}  // namespace tinbench
