#include <filesystem>

#include "datasets/io/guard.hpp"
#include "datasets/io/input.hpp"
#include "datasets/meshes/index_table.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/meshes/rows.hpp"

namespace tinbench {
namespace {

/// Vertices, and the number of the first: 0 or 1.
struct Nodes {
  Dataset data;
  std::int64_t base = 1;
};

Nodes read_nodes(Tokens& tokens) {
  Nodes nodes;
  const std::size_t count = tokens.count("the number of vertices", 6);
  if (!tokens.at_line_end() && tokens.integer("the dimension") != 2)
    tokens.fail("the dimension must be 2");
  const std::int64_t attributes =
      tokens.at_line_end() ? 0 : tokens.integer("the number of attributes");
  nodes.data.has_heights = attributes > 0;
  if (attributes > 1) nodes.data.extra_attributes.emplace_back("attributes after the first");
  if (!tokens.at_line_end() && tokens.peek() != "0")
    nodes.data.extra_attributes.emplace_back("boundary markers");
  for (std::int64_t i = 0; i < static_cast<std::int64_t>(count); ++i) {
    tokens.skip_line();
    const std::int64_t number = tokens.integer("a vertex number");
    if (i == 0 && number == 0) nodes.base = 0;
    if (number != nodes.base + i) {
      tokens.fail(fmt::format("expected vertex {}, but found {}", nodes.base + i, number));
    }
    const Point p = tokens.point();
    if (nodes.data.has_heights) tokens.stay_on_line("the attribute");
    nodes.data.add(p, nodes.data.has_heights ? tokens.number("the attribute") : 0);
  }
  tokens.skip_line();
  return nodes;
}

Nodes parse_nodes(std::string bytes, const std::string& file) {
  const std::string text = decode_text(std::move(bytes), file);
  Tokens tokens(text, file, ",");
  Nodes nodes = read_nodes(tokens);
  if (!tokens.at_end()) tokens.fail("there are more rows than the header counts");
  return nodes;
}

/// The file of the same stem with another extension, gzipped if this one is.
std::string sibling(const std::string& file, const std::string& extension) {
  const bool zipped = file.ends_with(".gz");
  return std::filesystem::path(file.substr(0, file.size() - (zipped ? 3 : 0)))
             .replace_extension(extension)
             .string() +
         (zipped ? ".gz" : "");
}

std::string node_file_of(const std::string& file) {
  std::string path = sibling(file, ".node");
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored) && path.ends_with(".gz"))
    path.resize(path.size() - 3);
  return path;
}

Nodes nodes_beside(const std::string& file) {
  const std::string path = node_file_of(file);
  protect_input(path);
  return parse_nodes(read_bytes(path), path);
}

/// Reads the rows that follow the current line.
template <class ReadRow>
void read_numbered_rows(Tokens& tokens, std::size_t count, const ReadRow& read_row) {
  for (std::size_t i = 0; i < count; ++i) {
    tokens.skip_line();
    tokens.integer("a row number");
    read_row();
  }
  tokens.skip_line();
}

/// Reads a count on a line of its own, then that many numbered rows.
template <class ReadRow>
void read_section(Tokens& tokens, std::string_view what, const ReadRow& read_row) {
  read_numbered_rows(tokens, tokens.count(what, 6), read_row);
}

}  // namespace

Dataset parse_node(std::string bytes, const std::string& file) {
  return parse_nodes(std::move(bytes), file).data;
}

Dataset parse_poly(std::string bytes, const std::string& file) {
  const std::string text = decode_text(std::move(bytes), file);
  Tokens tokens(text, file, ",");
  Nodes nodes = read_nodes(tokens);
  if (nodes.data.points.empty()) nodes = nodes_beside(file);
  Dataset& data = nodes.data;
  read_section(tokens, "the number of segments", [&] {
    data.segments.push_back({tokens.index(data.points.size(), nodes.base),
                             tokens.index(data.points.size(), nodes.base)});
  });
  if (!tokens.at_end()) {
    read_section(tokens, "the number of holes", [&] { data.holes.push_back(tokens.point()); });
  }
  if (!tokens.at_end()) {
    read_section(tokens, "the number of regions", [&] {
      data.regions.push_back({tokens.point(), tokens.number("the region's attribute")});
      const double area = tokens.at_line_end() ? -1 : tokens.number("the region's largest area");
      if (area > 0) data.regions.back().max_area = area;
    });
  }
  if (!tokens.at_end()) tokens.fail("there are more rows than the counts allow");
  return std::move(data);
}

Dataset parse_ele(std::string bytes, const std::string& file, const ReadOptions& options) {
  const std::string text = decode_text(std::move(bytes), file);
  if (options.indexed_points && !std::filesystem::exists(node_file_of(file)))
    return mesh_over(parse_index_rows(text, file), options.indexed_points(), file);
  Tokens tokens(text, file, ",");
  Nodes nodes = nodes_beside(file);
  Dataset& mesh = nodes.data;
  const std::size_t count = tokens.count("the number of triangles", 6);
  const std::int64_t size = tokens.at_line_end() ? 3 : tokens.integer("the nodes of a triangle");
  if (size != 3 && size != 6)
    tokens.fail(fmt::format("its elements have {} nodes, but a triangle has 3 or 6", size));
  FaceList faces;
  std::vector<VertexId> element(size);
  read_numbered_rows(tokens, count, [&] {
    for (VertexId& v : element) {
      tokens.stay_on_line("a vertex index");
      v = tokens.index(mesh.points.size(), nodes.base);
    }
    faces.add_element(element, 3, mesh);
  });
  if (!tokens.at_end()) tokens.fail("there are more rows than the header counts");
  faces.move_into(mesh);
  return std::move(mesh);
}

void write_node(const Dataset& mesh, OutputFile& out) {
  out.print("{} 2 {} 0\n", mesh.points.size(), mesh.has_heights ? 1 : 0);
  for (std::size_t i = 0; i < mesh.points.size(); ++i) {
    out.print("{} {} {}", i + 1, mesh.points[i].x, mesh.points[i].y);
    if (mesh.has_heights) out.print(" {}", mesh.heights[i]);
    out.write("\n");
  }
}

void write_poly(const Dataset& mesh, OutputFile& out) {
  write_node(mesh, out);
  std::size_t row = 0;
  out.print("{} 0\n", mesh.segments.size());
  for (const auto [a, b] : mesh.segments) out.print("{} {} {}\n", ++row, a + 1, b + 1);
  row = 0;
  out.print("{}\n", mesh.holes.size());
  for (const Point p : mesh.holes) out.print("{} {} {}\n", ++row, p.x, p.y);
  row = 0;
  if (!mesh.regions.empty()) out.print("{}\n", mesh.regions.size());
  for (const auto [p, attribute, area] : mesh.regions)
    out.print("{} {} {} {} {}\n", ++row, p.x, p.y, attribute, std::isfinite(area) ? area : -1);
}

void write_ele(const Dataset& mesh, OutputFile& out) {
  const std::span<const VertexId> v = mesh.corners();
  out.print("{} 3 {}\n", v.size() / 3, mesh.triangle_attributes.empty() ? 0 : 1);
  for (std::size_t t = 0; t < v.size() / 3; ++t) {
    out.print("{} {} {} {}", t + 1, v[3 * t] + 1, v[3 * t + 1] + 1, v[3 * t + 2] + 1);
    if (!mesh.triangle_attributes.empty()) out.print(" {}", mesh.triangle_attributes[t]);
    out.write("\n");
  }
}

WriteNotes write_node_and_ele(const Dataset& data, const std::string& path,
                              const WriteOptions& /*options*/) {
  OutputFile nodes(sibling(path, ".node"));
  OutputFile elements(sibling(path, ".ele"));
  write_node(data, nodes);
  write_ele(data, elements);
  elements.flush();
  nodes.commit();
  elements.commit();
  return {};
}

WriteNotes write_node_file(const Dataset& data, const std::string& path,
                           const WriteOptions& options) {
  if (data.faces) return write_node_and_ele(data, path, options);
  OutputFile out(path);
  write_node(data, out);
  out.commit();
  return {};
}

}  // namespace tinbench
