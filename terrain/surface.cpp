#include "terrain/surface.hpp"
#include <numbers>

namespace tinbench::terrain {

namespace {

/// How far outside a projected boundary the input's straight one may run: the sagitta of its
/// longest edge as a parallel, and the projection's rounding. It is at most 2% of the point
/// spacing.
double bend_of_boundary(const Terrain& tin, double latitude) {
  constexpr double earth_radius = 6.35e6;
  const Mesh& mesh = tin.mesh();
  double longest = 0;
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    if (mesh.twin[h] == none)
      longest = std::max(
          longest, squared_length(tin.points()[mesh.origin[h]] - tin.points()[mesh.target(h)]));
  }
  const double curvature =
      (1 + std::abs(std::tan(latitude * std::numbers::pi / 180))) / earth_radius;
  return std::min(longest * curvature / 8 + 1e-6 * tin.spacing(), 0.02 * tin.spacing());
}

}  // namespace

Surface::Surface(Loaded loaded)
    : loaded_(std::move(loaded)),
      tin_(loaded_.data.points, loaded_.data.heights, std::move(*loaded_.data.faces),
           loaded_.data.segments, loaded_.data.is_delaunay) {
  Dataset& data = loaded_.data;
  data.faces.reset();
  if (!data.heights.empty()) {
    const auto [low, high] = std::ranges::minmax(data.heights);
    data.heights = std::vector{low, high};
  }
  // The corners of the extent stand in for the points when other files are matched to this one.
  loaded_.frame.restore(data.points);
  if (data.crs.geographic && !data.grid) unwrap_longitudes(data.points);
  input_bounds_ = bounding_box(data.points);
  if (loaded_.frame.is_active())
    tin_.widen_boundary(
        bend_of_boundary(tin_, data.crs.geographic ? input_bounds_.centre().y : 60));
  if (!data.points.empty()) data.points = std::vector{input_bounds_.low, input_bounds_.high};
}

}  // namespace tinbench::terrain
