#include "terrain/edit.hpp"

#include <fmt/core.h>

#include "datasets/io/input.hpp"
#include "harness/process/progress.hpp"
#include "terrain/build_tin.hpp"
#include "terrain/mesh_output.hpp"

namespace tinbench::terrain {
namespace {

class Editor {
 public:
  Editor(const std::string& source, const LoadOptions& options)
      : options_(options), loaded_(load_with_lines({source}, options, {})) {
    const Dataset& data = loaded_.data;
    tin_ = Tin(data.points, data.heights);
    for (const auto [a, b] : data.segments) tin_.insert_segment(a, b);
    if (data.faces && data.corners().size() != tin_.mesh().origin.size())
      log_message(source + ": it was trimmed, but the result covers its whole hull");
  }

  void remove_points(const std::string& path) {
    std::vector<VertexId> vertices;
    for (const Point p : read(path).points) vertices.push_back(vertex_at(p, path));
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
  }

  void insert(const std::string& path) {
    const Dataset more = read(path);
    if (loaded_.data.has_heights && !more.has_heights) throw_input_error(path, "it has no heights");
    const std::vector<VertexId> vertices = tin_.insert(more.points, more.heights);
    std::size_t crossings = 0;
    for (const auto [a, b] : more.segments)
      crossings += tin_.insert_segment(vertices[a], vertices[b]);
    if (crossings > 0)
      log_message(
          fmt::format("{}: lines cross in {} places, and are split there", path, crossings));
  }

  /// With the removed vertices left out.
  [[nodiscard]] Dataset result() const {
    Dataset data{.has_heights = loaded_.data.has_heights, .crs = loaded_.data.crs};
    std::vector<VertexId> numbers(tin_.points().size());
    for (VertexId v = 0; v < numbers.size(); ++v) {
      numbers[v] = static_cast<VertexId>(data.points.size());
      if (tin_.is_vertex(v)) data.add(tin_.points()[v], tin_.heights()[v]);
    }
    Mesh mesh = tin_.mesh();
    finish(mesh, numbers);
    data.faces = std::move(mesh);
    for (const auto [a, b] : tin_.segments()) data.segments.push_back({numbers[a], numbers[b]});
    loaded_.frame.restore(data);
    return data;
  }

 private:
  [[nodiscard]] Dataset read(const std::string& path) const {
    Dataset data = read_companion(path, options_.read, loaded_);
    add_shapes_as_segments(data);
    return data;
  }

  [[nodiscard]] VertexId vertex_at(Point p, const std::string& path) const {
    const Tin::Location at = tin_.locate(p);
    if (at.kind != Tin::Location::Kind::vertex)
      throw_input_error(path, fmt::format("the TIN has no vertex at ({}, {})", p.x, p.y));
    return at.vertices[0];
  }

  const LoadOptions& options_;
  Loaded loaded_;
  Tin tin_;
};

}  // namespace

void edit_tin(const EditRequest& request) {
  check_mesh_name(request.output);

  Editor editor(request.source, request.load);
  for (const std::string& path : request.freed) editor.remove_lines(path);
  for (const std::string& path : request.removed) editor.remove_points(path);
  for (const std::string& path : request.inserted) editor.insert(path);
  save_mesh(editor.result(), request.output);
}

}  // namespace tinbench::terrain
