#include "datasets/io/input.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/meshes/rows.hpp"

namespace tinbench {
namespace {

void read_cells(Tokens& tokens, Dataset& mesh) {
  const std::size_t cells = tokens.count("the number of cells", 2);
  const std::size_t size = tokens.count("the size of the cell list", 2);
  if (!mesh.faces) mesh.faces.emplace();
  if (tokens.peek() != "OFFSETS") {
    for (std::size_t i = 0; i < cells; ++i) read_counted_triangle(tokens, mesh);
    return;
  }
  // From version 5, offsets and corners are separate lists.
  tokens.skip_line();
  for (std::int64_t i = 0; i < static_cast<std::int64_t>(cells); ++i) {
    if (tokens.integer("an offset") != 3 * i)
      tokens.fail("a cell is no triangle; only triangles are read");
  }
  if (size + 3 != 3 * cells) tokens.fail("the offsets do not match the size of the cell list");
  tokens.expect("CONNECTIVITY");
  tokens.skip_line();
  for (std::size_t i = 0; i < size; ++i)
    mesh.faces->origin.push_back(tokens.index(mesh.points.size()));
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
  while (!tokens.at_end()) {
    const std::string_view keyword = tokens.word("a keyword");
    if (keyword == "CELLS" || keyword == "POLYGONS") read_cells(tokens, mesh);
    if (keyword == "TRIANGLE_STRIPS") tokens.fail("triangle strips are not read");
  }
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
