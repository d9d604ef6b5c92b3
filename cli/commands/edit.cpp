#include "cli/options.hpp"
#include "datasets/io/input.hpp"
#include "datasets/write.hpp"

namespace tinbench::cli {
namespace {

class Editor {
 public:
  Editor(const std::string& source, const LoadOptions& options)
      : options_(options), loaded_(load_with_lines({source}, options, {})) {
    const Dataset& data = loaded_.data;
    tin_ = Tin(data.points, data.heights);
    for (const auto [a, b] : data.segments) tin_.insert_segment(a, b);
    if (data.is_mesh && data.triangles.size() != tin_.mesh().origin.size())
      tell(source + ": it was trimmed, but the result covers its whole hull");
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
      refuse(path, fmt::format("there is no breakline from ({}, {}) to ({}, {})", lines.points[a].x,
                               lines.points[a].y, lines.points[b].x, lines.points[b].y));
    }
  }

  void insert(const std::string& path) {
    const Dataset more = read(path);
    if (loaded_.data.has_heights && !more.has_heights) refuse(path, "it has no heights");
    const std::vector<VertexId> vertices = tin_.insert(more.points, more.heights);
    std::size_t crossings = 0;
    for (const auto [a, b] : more.segments)
      crossings += tin_.insert_segment(vertices[a], vertices[b]);
    if (crossings > 0)
      tell(fmt::format("{}: lines cross in {} places, and are split there", path, crossings));
  }

  /// With the removed vertices left out.
  [[nodiscard]] Dataset result() const {
    Dataset data{.has_heights = loaded_.data.has_heights, .is_mesh = true, .crs = loaded_.data.crs};
    std::vector<VertexId> numbers(tin_.points().size());
    for (VertexId v = 0; v < numbers.size(); ++v) {
      numbers[v] = static_cast<VertexId>(data.points.size());
      if (tin_.is_vertex(v)) data.add(tin_.points()[v], tin_.heights()[v]);
    }
    Mesh mesh = tin_.mesh();
    finish(mesh, numbers);
    data.triangles = std::move(mesh.origin);
    data.twins = std::move(mesh.twin);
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
      refuse(path, fmt::format("the TIN has no vertex at ({}, {})", p.x, p.y));
    return at.vertices[0];
  }

  const LoadOptions& options_;
  Loaded loaded_;
  Tin tin_;
};

}  // namespace

int edit(Arguments& arguments) {
  std::string source;
  std::string output;
  std::vector<std::string> inserted;
  std::vector<std::string> removed;
  std::vector<std::string> freed;
  LoadOptions options;
  arguments.text("DATA", "", source, "Points with any breaklines, such as a .tin file");
  arguments.list("--remove-lines", "FILE", freed,
                 "First, breaklines to release; their vertices stay");
  arguments.list("--remove", "FILE", removed, "Then points to remove, by their exact x and y");
  arguments.list("--insert", "FILE", inserted, "Then points and breaklines to add");
  arguments
      .text("-o,--output", "MESH", output, "The constrained Delaunay triangulation that results")
      .required();
  add_load_options(arguments, options);
  arguments.parse({"site.tin --remove blunders.xyz --insert resurvey.csv -o site.tin"});
  check_mesh_name(output);

  Editor editor(source, options);
  for (const std::string& path : freed) editor.remove_lines(path);
  for (const std::string& path : removed) editor.remove_points(path);
  for (const std::string& path : inserted) editor.insert(path);
  save_mesh(editor.result(), output);
  return status::fine;
}

}  // namespace tinbench::cli
