#include "algorithms/core/hash.hpp"
#include "algorithms/core/walk.hpp"
#include "algorithms/edit/tin.hpp"

namespace tinbench {

bool Tin::is_vertex(VertexId v) const {
  if (v >= t_.points.size()) return false;
  if (!is_flat()) return t_.leaving[v] != none;
  const auto found = line_.find(t_.points[v]);
  return found != line_.end() && found->second.id == v;
}

VertexId Tin::vertex_of(VertexId v) const {
  if (is_vertex(v)) return v;
  const auto found = repeats_.find(v);
  return found != repeats_.end() && is_vertex(found->second) ? found->second : none;
}

VertexId Tin::require_vertex(VertexId v) const {
  const VertexId vertex = vertex_of(v);
  if (vertex == none) throw InputError("there is no vertex " + std::to_string(v));
  return vertex;
}

Tin::Location Tin::locate(Point p, VertexId near) const {
  using Kind = Location::Kind;
  check_points({&p, 1});
  if (is_flat()) {
    const auto after = line_.lower_bound(p);
    if (after != line_.end() && after->first == p)
      return {Kind::vertex, {after->second.id, none, none}};
    if (after == line_.end() || after == line_.begin() ||
        orientation(std::prev(after)->first, after->first, p) != 0)
      return {};
    return {Kind::edge, {std::prev(after)->second.id, after->second.id, none}};
  }
  if (!is_vertex(near)) {
    // Start from the nearest of about n^(1/3) vertices (Muecke, Saias and Zhu 1996).
    near = last_;
    for (std::size_t i = 0; i * i * i < vertex_count_; ++i) {
      const VertexId v = pick(hash(i), t_.points.size());
      if (t_.leaving[v] != none &&
          squared_length(t_.points[v] - p) < squared_length(t_.points[near] - p))
        near = v;
    }
  }
  const Mesh& mesh = t_.mesh;
  const WalkEnd end = stochastic_walk(Kernel<false>(), mesh, t_.points.data(), t_.leaving[near], p);
  if (end.outside) return {.edge = mesh.twin[end.edge]};
  const std::array sides{end.edge, next(end.edge), previous(end.edge)};
  for (const HalfedgeId h : sides) {
    if (t_.points[mesh.origin[h]] == p) return {Kind::vertex, {mesh.origin[h], none, none}, h};
  }
  for (const HalfedgeId h : sides) {
    if (orientation(t_.points[mesh.origin[h]], t_.points[mesh.target(h)], p) == 0)
      return {Kind::edge, {mesh.origin[h], mesh.target(h), none}, h};
  }
  return {Kind::triangle,
          {mesh.origin[end.edge], mesh.target(end.edge), mesh.apex(end.edge)},
          end.edge};
}

std::vector<VertexId> Tin::neighbours(VertexId v) const {
  v = require_vertex(v);
  std::vector<VertexId> found;
  if (is_flat()) {
    const auto at = line_.find(t_.points[v]);
    if (at != line_.begin()) found.push_back(std::prev(at)->second.id);
    if (std::next(at) != line_.end()) found.push_back(std::next(at)->second.id);
    return found;
  }
  t_.for_edges_from(v, [&](HalfedgeId h) { found.push_back(t_.mesh.target(h)); });
  // On the hull, the list runs from one hull neighbour to the other.
  std::rotate(found.begin(), std::ranges::find(found, ghost), found.end());
  std::erase(found, ghost);
  return found;
}

std::vector<std::array<VertexId, 3>> Tin::star(VertexId v) const {
  v = require_vertex(v);
  std::vector<std::array<VertexId, 3>> found;
  if (is_flat()) return found;
  t_.for_edges_from(v, [&](HalfedgeId h) {
    if (!t_.mesh.is_ghost(h / 3)) found.push_back({v, t_.mesh.target(h), t_.mesh.apex(h)});
  });
  return found;
}

std::vector<VertexId> Tin::hull() const {
  std::vector<VertexId> found;
  for (const auto& [position, vertex] : line_) found.push_back(vertex.id);
  if (is_flat()) return found;
  HalfedgeId first = 0;
  while (t_.mesh.origin[first] != ghost || t_.mesh.twin[first] == none) ++first;
  HalfedgeId h = first;
  do {
    found.push_back(t_.mesh.target(h));
    h = next(t_.mesh.twin[h]);
  } while (h != first);
  return found;
}

std::vector<Segment> Tin::segments() const {
  std::vector<Segment> found;
  for (auto at = line_.begin(); at != line_.end(); ++at) {
    if (at->second.fixed != 0) found.push_back({at->second.id, std::next(at)->second.id});
  }
  for (HalfedgeId h = 0; h < t_.fixed.size(); ++h) {
    if (t_.fixed[h] != 0 && h < t_.mesh.twin[h])
      found.push_back({t_.mesh.origin[h], t_.mesh.target(h)});
  }
  return found;
}

Mesh Tin::mesh() const& {
  Mesh copy = t_.mesh;
  remove_ghosts(copy);
  return copy;
}

Mesh Tin::mesh() && {
  remove_ghosts(t_.mesh);
  return std::move(t_.mesh);
}

}  // namespace tinbench
