#include "algorithms/core/triangulation.hpp"

#include <deque>

#include "algorithms/core/conflict.hpp"

namespace tinbench {

Triangulation::Triangulation(Buffer<Point> vertices, Mesh finished)
    : points(std::move(vertices)), mesh(std::move(finished)), leaving(points.size(), none) {
  for (HalfedgeId h = 0; h < mesh.halfedge_count(); ++h) leaving[mesh.origin[h]] = h;
  add_ghosts(mesh);
  fixed.assign(mesh.origin.size(), 0);
}

HalfedgeId Triangulation::find_edge(VertexId a, VertexId b) const {
  // Turning about both ends at once costs the smaller of their degrees.
  if (leaving[a] == none || leaving[b] == none) return none;
  HalfedgeId from_a = leaving[a];
  HalfedgeId from_b = leaving[b];
  do {
    if (mesh.target(from_a) == b) return from_a;
    if (mesh.target(from_b) == a) return mesh.twin[from_b];
    from_a = around(from_a);
    from_b = around(from_b);
  } while (from_a != leaving[a] && from_b != leaving[b]);
  return none;
}

void Triangulation::flip(HalfedgeId h) {
  const HalfedgeId g = mesh.twin[h];
  tinbench::flip(mesh, h);
  fixed[h] = std::exchange(fixed[previous(g)], 0);
  fixed[g] = std::exchange(fixed[previous(h)], 0);
  for (const HalfedgeId e : {h, next(h), g, next(g)}) {
    if (mesh.origin[e] != ghost) leaving[mesh.origin[e]] = e;
  }
}

VertexId Triangulation::trace(VertexId a, VertexId b, std::vector<HalfedgeId>& crossed) const {
  crossed.clear();
  const auto side = [&](VertexId v) { return orientation(points[a], points[b], points[v]); };
  HalfedgeId h = leaving[a];
  for (;; h = around(h)) {
    const VertexId right = mesh.target(h);
    if (right == ghost) continue;
    if (right == b) return b;
    const int right_side = side(right);
    if (right_side == 0 && is_between(points[a], points[b], points[right])) return right;
    if (right_side < 0 && mesh.apex(h) != ghost && side(mesh.apex(h)) > 0) break;
  }
  for (h = next(h);;) {
    crossed.push_back(h);
    if (fixed[h] != 0) return none;
    const HalfedgeId beyond = mesh.twin[h];
    const VertexId apex = mesh.apex(beyond);
    const int apex_side = apex == b ? 0 : side(apex);
    if (apex_side == 0) return apex;
    h = apex_side > 0 ? next(beyond) : previous(beyond);
  }
}

HalfedgeId Triangulation::force_edge(VertexId a, VertexId b, std::span<const HalfedgeId> crossed,
                                     std::vector<std::pair<VertexId, VertexId>>* made) {
  if (crossed.empty()) return find_edge(a, b);
  // Flips move half-edges, so the queue names edges by their ends.
  std::deque<std::pair<VertexId, VertexId>> queue;
  for (const HalfedgeId h : crossed) queue.emplace_back(mesh.origin[h], mesh.target(h));
  const auto side = [&](VertexId v) {
    return v == a || v == b ? 0 : orientation(points[a], points[b], points[v]);
  };
  for (; !queue.empty(); queue.pop_front()) {
    const auto [from, to] = queue.front();
    const HalfedgeId h = find_edge(from, to);
    if (!is_flippable(Kernel<false>(), mesh, points.data(), h)) {
      queue.emplace_back(from, to);
      continue;
    }
    const VertexId c = mesh.apex(h);
    const VertexId d = mesh.apex(mesh.twin[h]);
    flip(h);
    if (side(c) * side(d) < 0) {
      queue.emplace_back(c, d);
    } else if (made != nullptr && std::minmax(c, d) != std::minmax(a, b)) {
      made->emplace_back(c, d);
    }
  }
  return find_edge(a, b);
}

}  // namespace tinbench
