#include "harness/accuracy/survey.hpp"

#include <numeric>

#include "algorithms/edit/tin.hpp"
#include "algorithms/reduce/simplify.hpp"

namespace tinbench::accuracy {

Survey::Survey(const Terrain& terrain, std::span<const Segment> breaklines) : terrain_(terrain) {
  std::vector<VertexId> order(terrain.points().size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](VertexId v) { return terrain.id_of(v); });
  std::vector<VertexId> number(order.size());
  for (const VertexId v : order) {
    number[v] = size();
    ids_.push_back(terrain.id_of(v));
    samples_.add(terrain.points()[v], terrain.heights()[v]);
  }
  link(number);
  find_hull_corners();

  const Mesh& mesh = terrain.mesh();
  std::vector<Segment> boundary;
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
    if (terrain.is_wall(h) && h < mesh.twin[h])
      (mesh.twin[h] == none ? boundary : walls_)
          .push_back({number[mesh.origin[h]], number[mesh.target(h)]});
  }
  on_boundary_.resize(size());
  for (const Segment edge : boundary) on_boundary_[edge.a] = true;
  fixed_.resize(size());
  // Where nearly every point is on the boundary, as along a narrow strip, those must serve too.
  if (!terrain.is_convex() && 10 * boundary.size() < 9 * std::size_t{size()}) {
    fixed_ = on_boundary_;
    walls_.insert(walls_.end(), boundary.begin(), boundary.end());
  }
  for (const auto [a, b] : std::vector(walls_)) walls_.push_back({b, a});
  std::sort(walls_.begin(), walls_.end());
  for (const auto [a, b] : breaklines) {
    for (const VertexId id : {a, b}) {
      const auto found = std::ranges::lower_bound(ids_, id);
      if (found != ids_.end() && *found == id) fixed_[found - ids_.begin()] = true;
    }
  }
}

void Survey::link(std::span<const VertexId> number) {
  const Mesh& mesh = terrain_.mesh();
  const auto for_edges = [&](const auto& visit) {
    for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) {
      visit(number[mesh.origin[h]], number[mesh.target(h)]);
      if (mesh.twin[h] == none) visit(number[mesh.target(h)], number[mesh.origin[h]]);
    }
  };
  starts_.assign(size() + 2, 0);
  for_edges([&](VertexId from, VertexId /*to*/) { ++starts_[from + 2]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  neighbours_.resize(starts_.back());
  for_edges([&](VertexId from, VertexId to) { neighbours_[starts_[from + 1]++] = to; });
}

void Survey::find_hull_corners() {
  hull_corners_.resize(size());
  for (const VertexId v : simplify::skeleton_of({samples_.points, samples_.heights}).vertices)
    hull_corners_[v] = true;
}

Terrain Survey::with_only(std::span<const VertexId> kept, int threads) const {
  Dataset part;
  std::vector<Segment> walls;
  for (const VertexId v : kept) {
    for (const Segment wall : walls_from(v)) {
      const auto end = std::ranges::lower_bound(kept, wall.b);
      if (v < wall.b && end != kept.end() && *end == wall.b)
        walls.push_back(
            {static_cast<VertexId>(part.points.size()), static_cast<VertexId>(end - kept.begin())});
    }
    part.add(samples_.points[v], samples_.heights[v]);
  }
  if (walls.empty()) return {part.points, part.heights, threads};
  Tin tin(part.points, part.heights, threads);
  for (const auto [a, b] : walls) tin.insert_segment(a, b);
  Mesh mesh = tin.mesh();
  const std::vector<Segment> edges = mesh.origin.empty() ? std::vector<Segment>() : tin.segments();
  return {tin.points(), tin.heights(), std::move(mesh), edges, true};
}

Terrain Survey::without(std::span<const VertexId> held_out, int threads) const {
  std::vector<VertexId> kept(size());
  std::iota(kept.begin(), kept.end(), 0);
  for (const VertexId v : held_out) kept[v] = none;
  std::erase(kept, none);
  return with_only(kept, threads);
}

}  // namespace tinbench::accuracy
