#include "algorithms/polygon/polygon.hpp"

#include "algorithms/core/tuning.hpp"
#include "algorithms/edit/tin.hpp"
#include "algorithms/polygon/ears.hpp"
#include "algorithms/polygon/small_ring.hpp"

namespace tinbench {
namespace {

/// With more, flipping the bridges' long edges costs more than constraints do.
constexpr std::size_t most_bridged_rings = 16;

/// Floods from the ghosts. An edge along an odd number of rings parts the inside from the outside.
std::vector<TriangleId> triangles_outside(const Triangulation& t) {
  enum Side : std::uint8_t { outside, inside, unseen };
  const Mesh& mesh = t.mesh;
  std::vector<std::uint8_t> sides(mesh.triangle_count(), unseen);
  std::vector<TriangleId> pending;
  for (TriangleId k = 0; k < mesh.triangle_count(); ++k) {
    if (!mesh.is_ghost(k)) continue;
    sides[k] = outside;
    if (mesh.twin[3 * k] != none) pending.push_back(k);
  }
  while (!pending.empty()) {
    const TriangleId k = pending.back();
    pending.pop_back();
    for (HalfedgeId h = 3 * k; h < 3 * k + 3; ++h) {
      if (t.fixed[h] == 255) throw InputError("over 254 edges of the polygon run along each other");
      const TriangleId beyond = mesh.twin[h] / 3;
      if (sides[beyond] != unseen) continue;
      sides[beyond] = static_cast<std::uint8_t>(sides[k] ^ (t.fixed[h] & 1));
      pending.push_back(beyond);
    }
  }
  std::vector<TriangleId> found;
  for (TriangleId k = 0; k < mesh.triangle_count(); ++k) {
    if (sides[k] != inside) found.push_back(k);
  }
  return found;
}

/// Leaves out each vertex that repeats the one before, and a last that repeats the first.
bool by_small_ring(Points ring, Mesh& mesh) {
  while (ring.size() > 1 && ring.front() == ring.back()) ring = ring.first(ring.size() - 1);
  if (ring.size() < 3 || ring.size() > std::min(tuning.small_ring, largest_small_ring))
    return false;
  if (std::ranges::adjacent_find(ring) == ring.end()) return triangulate_small_ring(ring, mesh);
  std::array<Point, largest_small_ring> distinct{ring[0]};
  std::array<VertexId, largest_small_ring> ids{};
  std::size_t count = 1;
  for (VertexId v = 1; v < ring.size(); ++v) {
    distinct[count] = ring[v];
    ids[count] = v;
    count += ring[v] != ring[v - 1] ? 1 : 0;
  }
  if (count < 3 || !triangulate_small_ring(std::span(distinct).first(count), mesh)) return false;
  for (VertexId& v : mesh.origin) v = ids[v];
  return true;
}

PolygonMesh by_constraints(Points points, std::span<const VertexId> ring_starts) {
  Tin tin(points);
  for (std::size_t ring = 0; ring < ring_starts.size(); ++ring) {
    const VertexId begin = ring_starts[ring];
    const auto end = static_cast<VertexId>(ring + 1 < ring_starts.size() ? ring_starts[ring + 1]
                                                                         : points.size());
    for (VertexId v = begin; v < end; ++v) tin.insert_segment(v, v + 1 < end ? v + 1 : begin);
  }
  PolygonMesh result{tin.triangulation().mesh,
                     {tin.points().begin() + std::ssize(points), tin.points().end()}};
  remove_triangles(result.mesh, triangles_outside(tin.triangulation()));
  return result;
}

}  // namespace

PolygonMesh triangulate_polygon(Points points, std::span<const VertexId> ring_starts) {
  constexpr std::array<VertexId, 1> one_ring{0};
  if (ring_starts.empty()) ring_starts = one_ring;
  if (ring_starts[0] != 0 || !std::ranges::is_sorted(ring_starts) ||
      ring_starts.back() > points.size())
    throw InputError("the starts of the rings must rise from 0, and lie among the points");
  check_points(points);
  PolygonMesh result;
  if (ring_starts.size() == 1 && by_small_ring(points, result.mesh)) return result;
  if (points.size() >= 3 && tuning.ear_patience > 0 && ring_starts.size() <= most_bridged_rings &&
      triangulate_by_ears(points, ring_starts, result.mesh))
    return result;
  return by_constraints(points,
                        ring_starts);  // Fallback: rings meet or are nested, or ears are slow.
}

}  // namespace tinbench
