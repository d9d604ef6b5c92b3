#include "terrain/edit.hpp"

#include <fmt/core.h>

#include <set>

#include "algorithms/core/conflict.hpp"
#include "algorithms/core/sites.hpp"
#include "datasets/heights.hpp"
#include "datasets/io/guard.hpp"
#include "datasets/io/input.hpp"
#include "platform/notes.hpp"
#include "platform/step.hpp"
#include "terrain/build_tin.hpp"
#include "terrain/drape.hpp"
#include "terrain/mesh_output.hpp"
#include "terrain/stored_mesh.hpp"

namespace tinbench::terrain {
namespace {

class Editor {
 public:
  Editor(Loaded loaded, const LoadOptions& options)
      : options_(options), loaded_(std::move(loaded)) {
    Dataset& data = loaded_.data;
    tin_ = Tin(data.points, data.heights);
    for (const auto [a, b] : data.segments) tin_.insert_segment(a, b);
    if (data.corners().empty()) return;
    adopt_stored_mesh(data);
    hold_stored_edges(*data.faces);
  }

  void remove_points(const std::string& path) {
    std::vector<VertexId> vertices;
    // Along a curve, each walk is short.
    const Sites sites = ordered_sites(read(path).points, Order::hilbert);
    for (const Point p : sites.points)
      vertices.push_back(vertex_at(p, path, vertices.empty() ? none : vertices.back()));
    tin_.remove(vertices);
  }

  void remove_lines(const std::string& path) {
    const Dataset lines = read(path);
    for (const auto [a, b] : lines.segments) {
      if (tin_.remove_segment(vertex_at(lines.points[a], path), vertex_at(lines.points[b], path)))
        continue;
      throw_input_error(
          path, fmt::format("there is no breakline from ({}, {}) to ({}, {})", lines.points[a].x,
                            lines.points[a].y, lines.points[b].x, lines.points[b].y));
    }
    if (lines.has_heights) return;
    const std::vector<VertexId> draped = vertices_of_draping(tin_, lines);
    tin_.remove(draped);
    if (!draped.empty())
      add_note(fmt::format("{}: the {} vertices that draping added go too", path, draped.size()));
  }

  void insert(const std::string& path) {
    Dataset more = read_companion(path, options_.read, loaded_);
    if (more.points_from_shapes) keep_points(more, {});
    if (loaded_.data.has_heights && !more.points.empty()) require_heights(more);
    if (loaded_.data.has_heights && !more.shapes.empty())
      drape_shapes(more.shapes, Terrain(tin_.points(), tin_.heights(), tin_.mesh(), {}, true),
                   Overhang::keep);
    add_shapes_as_segments(more);
    for (const auto [a, b] : more.segments) release_edges_across(more.points[a], more.points[b]);
    const std::vector<VertexId> vertices = tin_.insert(more.points, more.heights);
    std::size_t crossings = 0;
    for (const auto [a, b] : more.segments)
      crossings += tin_.insert_segment(vertices[a], vertices[b]);
    if (crossings > 0)
      add_note(fmt::format("{}: lines cross in {} places, and are split there", path, crossings));
  }

  /// With the removed vertices left out.
  [[nodiscard]] Dataset result() && {
    Dataset data{.has_heights = loaded_.data.has_heights, .crs = loaded_.data.crs};
    std::vector<VertexId> numbers(tin_.points().size());
    for (VertexId v = 0; v < numbers.size(); ++v) {
      numbers[v] = static_cast<VertexId>(data.points.size());
      if (tin_.is_vertex(v)) data.add(tin_.points()[v], tin_.heights()[v]);
    }
    Mesh mesh = tin_.mesh();
    const std::vector<bool> inside = within_stored_boundary(mesh);
    finish(mesh, numbers);
    data.faces = std::move(mesh);
    for (const auto [a, b] : held_) {
      if (tin_.is_vertex(a) && tin_.is_vertex(b)) tin_.remove_segment(a, b);
    }
    for (const auto [a, b] : tin_.segments()) data.segments.push_back({numbers[a], numbers[b]});
    if (stored_) keep_faces(data, inside);
    loaded_.frame.restore(data);
    return data;
  }

 private:
  /// Constrains, for now, the stored edges that the Delaunay rule would not keep, and the boundary
  /// of a mesh that does not fill its hull.
  void hold_stored_edges(const Mesh& stored) {
    const Dataset& data = loaded_.data;
    if (stored.origin.size() != tin_.mesh().origin.size())
      stored_.emplace(data.points, data.heights, stored, std::span<const Segment>(), true);
    for (bool is_first = true, grew = true; std::exchange(grew, false); is_first = false) {
      const Mesh now = tin_.mesh();
      std::vector<Segment> edges;
      for (HalfedgeId h = 0; h < now.halfedge_count(); ++h) {
        if (h < now.twin[h]) edges.push_back({now.origin[h], now.target(h)});
      }
      const std::vector<bool> is_present = edges_among(stored, edges);
      for (HalfedgeId h = 0; h < stored.halfedge_count(); ++h) {
        const bool is_boundary = stored_ && is_first && stored.twin[h] == none;
        if (stored.twin[h] < h || (is_present[h] && !is_boundary)) continue;
        // An edge through another vertex never appears, and is held only once.
        const Segment edge{stored.origin[h], stored.target(h)};
        if (!ever_held_.emplace(edge.a, edge.b).second) continue;
        tin_.insert_segment(edge.a, edge.b);
        held_.push_back(edge);
        if (!is_boundary) inner_.push_back(edge);
        grew = true;
      }
    }
  }

  /// A new line overrules the stored edges in its way, but not the boundary.
  void release_edges_across(Point p, Point q) {
    std::erase_if(inner_, [&](Segment edge) {
      const Point a = tin_.points()[edge.a];
      const Point b = tin_.points()[edge.b];
      if (orientation(p, q, a) * orientation(p, q, b) >= 0 ||
          orientation(a, b, p) * orientation(a, b, q) >= 0)
        return false;
      if (tin_.is_vertex(edge.a) && tin_.is_vertex(edge.b)) tin_.remove_segment(edge.a, edge.b);
      std::erase_if(held_, [&](Segment s) { return s.a == edge.a && s.b == edge.b; });
      return true;
    });
  }

  /// The triangles on the stored surface, and those that join it to points inserted off it.
  [[nodiscard]] std::vector<bool> within_stored_boundary(const Mesh& mesh) const {
    std::vector<bool> inside;
    HalfedgeId hint = 0;
    for (HalfedgeId h = 0; h < mesh.halfedge_count() && stored_; h += 3) {
      const auto [a, b, c] = corners(mesh, h);
      const Points p = tin_.points();
      const auto is_added_outside = [&](VertexId v) {
        return v >= loaded_.data.points.size() && stored_->locate(p[v], hint).edge == none;
      };
      inside.push_back(
          stored_->locate(p[a] + 1.0 / 3 * ((p[b] - p[a]) + (p[c] - p[a])), hint).edge != none ||
          is_added_outside(a) || is_added_outside(b) || is_added_outside(c));
    }
    return inside;
  }

  [[nodiscard]] Dataset read(const std::string& path) const {
    Dataset data = read_companion(path, options_.read, loaded_, true);
    add_shapes_as_segments(data);
    return data;
  }

  [[nodiscard]] VertexId vertex_at(Point p, const std::string& path, VertexId near = none) const {
    const Tin::Location at = tin_.locate(p, near);
    if (at.kind != Tin::Location::Kind::vertex)
      throw_input_error(path, fmt::format("the TIN has no vertex at ({}, {})", p.x, p.y));
    return at.vertices[0];
  }

  const LoadOptions& options_;
  Loaded loaded_;
  Tin tin_;
  std::optional<Terrain> stored_;  ///< Set if the stored mesh does not fill its hull.
  std::vector<Segment> held_;
  std::vector<Segment> inner_;  ///< Those of held_ that are not on the boundary.
  std::set<std::pair<VertexId, VertexId>> ever_held_;
};

}  // namespace

void edit_tin(const EditRequest& request) {
  check_mesh_name(request.output);

  Dataset data = read_with_lines({request.source}, request.load.read, {});
  if (data.faces || !data.segments.empty()) permit_rewrite(data, {request.source}, request.output);
  check_output(request.output);
  refuse_walls(data, request.load, "editing");
  if (data.faces) {
    shapes_to_edges(data);
    data.shapes.clear();
  }
  const Step step("editing");
  Editor editor(prepare_with_lines(std::move(data), request.load), request.load);
  for (const std::string& path : request.freed) editor.remove_lines(path);
  for (const std::string& path : request.removed) editor.remove_points(path);
  for (const std::string& path : request.inserted) editor.insert(path);
  save_mesh(std::move(editor).result(), request.output);
}

}  // namespace tinbench::terrain
