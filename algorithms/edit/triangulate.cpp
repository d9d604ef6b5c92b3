#include "algorithms/triangulate/triangulate.hpp"

#include "algorithms/edit/regions.hpp"
#include "algorithms/triangulate/tiled.hpp"

namespace tinbench {

Mesh triangulate(Points points, int threads) {
  return tiled::triangulate(points, {.threads = threads});
}

Mesh triangulate(Points points, std::span<const Segment> segments, Points holes, int threads) {
  check_points(holes);
  Tin tin(points, {}, threads);
  for (const auto [a, b] : segments)
    tin.insert_segment(a, b, {.crossings = SegmentOptions::Crossings::refuse});
  return mesh_outside_holes(std::move(tin), holes);
}

Mesh mesh_outside_holes(Tin tin, Points holes) {
  if (holes.empty()) return std::move(tin).mesh();
  Mesh mesh = tin.mesh();
  keep_triangles(mesh, outside_holes(mesh, tin.points(), tin.segments(), holes));
  return mesh;
}

}  // namespace tinbench
