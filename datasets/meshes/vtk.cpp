#include <array>

#include "datasets/io/input.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/meshes/rows.hpp"

namespace tinbench {
namespace {

using Cells = std::vector<std::vector<VertexId>>;

/// VTK's numbers for kinds of cell.
enum CellType : std::uint8_t {
  vertex_cell = 1,
  vertices_cell,
  line_cell,
  polyline_cell,
  triangle_cell,
  strip_cell,
  polygon_cell,
  pixel_cell,
  quad_cell
};

Cells read_cells(Tokens& tokens, std::size_t vertices) {
  Cells cells(tokens.count("the number of cells", 2));
  const std::size_t size = tokens.count("the size of the cell list", 2);
  // From version 5, offsets and corners are separate lists.
  const bool has_offsets = tokens.peek() == "OFFSETS" && !cells.empty();
  if (has_offsets) {
    tokens.skip_line();
    cells.pop_back();
    std::size_t start = tokens.count("an offset", 0);
    for (std::vector<VertexId>& cell : cells) {
      const std::size_t end = tokens.count("an offset", 0);
      if (end < start || end > size)
        tokens.fail("the offsets do not match the size of the cell list");
      cell.resize(end - std::exchange(start, end));
    }
    tokens.expect("CONNECTIVITY");
    tokens.skip_line();
  }
  for (std::vector<VertexId>& cell : cells) {
    if (!has_offsets) cell.resize(tokens.count("a face's corner count", 2));
    for (VertexId& v : cell) v = tokens.index(vertices);
  }
  return cells;
}

void add_cell(std::vector<VertexId> cell, std::int64_t type, Tokens& tokens, Dataset& mesh,
              FaceList& faces) {
  if (type < vertex_cell || type > quad_cell)
    tokens.fail(fmt::format("cells of type {} are solid or curved, and are no terrain", type));
  if (type == line_cell || type == polyline_cell) {
    for (std::size_t i = 1; i < cell.size(); ++i) mesh.segments.push_back({cell[i - 1], cell[i]});
  } else if (type == strip_cell) {
    for (std::size_t i = 2; i < cell.size(); ++i)
      faces.add(std::array{cell[i - 2 + i % 2], cell[i - 1 - i % 2], cell[i]});
  } else if (type >= triangle_cell) {
    if (const std::string fault = FaceList::fault(std::ssize(cell)); !fault.empty())
      tokens.fail(fault);
    if (type == pixel_cell) std::swap(cell[2], cell.back());
    faces.add(cell);
  }
}

}  // namespace

Dataset parse_vtk(std::string bytes, const std::string& file) {
  const std::string text = decode_text(std::move(bytes), file);
  Tokens tokens(text, file);
  if (!text.starts_with("# vtk DataFile")) tokens.fail("expected '# vtk DataFile'");
  tokens.skip_line();
  tokens.skip_line();
  if (tokens.peek() == "BINARY") tokens.fail("binary VTK is not read; save it as ASCII, or as PLY");
  tokens.expect("ASCII");
  while (tokens.word("POINTS") != "POINTS") tokens.skip_line();

  Dataset mesh;
  const std::size_t vertices = tokens.count("the number of points", 6);
  tokens.word("a type");
  for (std::size_t i = 0; i < vertices; ++i) read_vertex(tokens, mesh);
  FaceList faces;
  Cells untyped;
  while (!tokens.at_end()) {
    const std::string_view keyword = tokens.word("a keyword");
    if (keyword == "CELLS") untyped = read_cells(tokens, vertices);
    if (keyword == "CELL_TYPES") {
      if (tokens.count("the number of cells", 2) != untyped.size())
        tokens.fail("there are not as many types as cells");
      for (auto& cell : std::exchange(untyped, {}))
        add_cell(std::move(cell), tokens.integer("a cell's type"), tokens, mesh, faces);
    }
    for (const auto& [section, type] : {std::pair("POLYGONS", polygon_cell),
                                        {"TRIANGLE_STRIPS", strip_cell},
                                        {"LINES", polyline_cell}}) {
      if (keyword != section) continue;
      for (auto& cell : read_cells(tokens, vertices))
        add_cell(std::move(cell), type, tokens, mesh, faces);
    }
    if (keyword == "SCALARS" || keyword == "VECTORS" || keyword == "FIELD")
      mesh.extra_attributes.emplace_back(tokens.word("a name"));
  }
  for (auto& cell : untyped) add_cell(std::move(cell), polygon_cell, tokens, mesh, faces);
  faces.move_into(mesh);
  return mesh;
}

void write_vtk(const Dataset& mesh, OutputFile& out) {
  const std::size_t triangles = mesh.triangle_count();
  out.print("# vtk DataFile Version 3.0\nTIN\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS {} double\n",
            mesh.points.size());
  write_vertex_rows(mesh, out);
  out.print("CELLS {} {}\n", triangles, 4 * triangles);
  write_triangle_rows(mesh, out, "3 ");
  out.print("CELL_TYPES {}\n", triangles);
  for (std::size_t t = 0; t < triangles; ++t) out.write("5\n");
}

}  // namespace tinbench
