#include "datasets/io/input.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/meshes/rows.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {

Dataset parse_off(std::string bytes, const std::string& file) {
  const std::string text = decode_text(std::move(bytes), file);
  Tokens tokens(text, file);
  const std::string_view keyword = tokens.word("'OFF'");
  if (!keyword.ends_with("OFF") || keyword.find_first_not_of("STCN") != keyword.size() - 3) {
    tokens.fail("expected 'OFF', but found " + excerpt(keyword));
  }
  const std::size_t vertices = tokens.count("the number of vertices", 6);
  const std::size_t faces = tokens.count("the number of faces", 8);
  Dataset mesh{.faces = Mesh()};
  for (std::size_t i = 0; i < vertices; ++i) {
    tokens.skip_line();
    const Point p = tokens.point();
    tokens.stay_on_line("z");
    mesh.add(p, tokens.number("z"));
  }
  if (keyword != "OFF") mesh.extra_attributes.emplace_back("colours and normals");
  FaceList list;
  std::vector<VertexId> corners;
  for (std::size_t i = 0; i < faces; ++i) {
    tokens.skip_line();
    read_counted_face(tokens, vertices, corners, list);
  }
  list.move_into(mesh);
  tokens.skip_line();
  if (!tokens.at_end()) tokens.fail("there are more rows than the header counts");
  return mesh;
}

void write_off(const Dataset& mesh, OutputFile& out) {
  out.print("OFF\n{} {} 0\n", mesh.points.size(), mesh.triangle_count());
  write_vertex_rows(mesh, out);
  write_triangle_rows(mesh, out, "3 ");
}

}  // namespace tinbench
