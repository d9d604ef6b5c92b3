#include "datasets/io/input.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/meshes/rows.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

/// A corner is v, v/vt, v//vn or v/vt/vn, and a negative v counts back from the last vertex.
VertexId read_corner(Tokens& tokens, std::int64_t vertices) {
  const std::string_view word = tokens.word("a corner");
  const std::int64_t index = parse_integer(word.substr(0, word.find('/'))).value_or(0);
  if (index == 0 || index > vertices || index < -vertices) {
    tokens.fail(
        fmt::format("vertex index {} is out of range: there are {} vertices, numbered from 1",
                    excerpt(word), vertices));
  }
  return static_cast<VertexId>(index > 0 ? index - 1 : vertices + index);
}

}  // namespace

Dataset parse_obj(std::string bytes, const std::string& file) {
  std::string text = decode_text(std::move(bytes), file);
  // A backslash continues a line.
  for (std::size_t at = text.find(" \\\n"); at != std::string::npos; at = text.find(" \\\n", at))
    text.replace(at, 3, "   ");
  Dataset mesh;
  FaceList faces;
  std::vector<VertexId> corners;
  bool is_decorated = false;
  for (Tokens tokens(text, file); !tokens.at_end(); tokens.skip_line()) {
    const std::string_view keyword = tokens.word("a keyword");
    if (keyword == "v") {
      const Point p = tokens.point();
      tokens.stay_on_line("z");
      mesh.add(p, tokens.number("z"));
      is_decorated = is_decorated || !tokens.at_line_end();
    } else if (keyword == "f" || keyword == "l") {
      for (corners.clear(); !tokens.at_line_end();)
        corners.push_back(read_corner(tokens, std::ssize(mesh.points)));
      for (std::size_t i = 1; keyword == "l" && i < corners.size(); ++i)
        mesh.segments.push_back({corners[i - 1], corners[i]});
      if (keyword == "l") continue;
      if (const std::string fault = FaceList::fault(std::ssize(corners)); !fault.empty())
        tokens.fail(fault);
      faces.add(corners);
    } else if (keyword == "curv" || keyword == "surf") {
      mesh.leave_out("free-form element*", 1, "export them as polygons");
    } else if (keyword.find_first_not_of("abcdefghijklmnopqrstuvwxyz_2") !=
               std::string_view::npos) {
      tokens.fail(excerpt(keyword) + " is no OBJ keyword");
    } else {
      is_decorated = true;
    }
  }
  faces.move_into(mesh);
  if (is_decorated) mesh.extra_attributes.emplace_back("groups, colours, normals and textures");
  return mesh;
}

void write_obj(const Dataset& mesh, OutputFile& out) {
  write_vertex_rows(mesh, out, "v ");
  write_triangle_rows(mesh, out, "f ", 1);
}

}  // namespace tinbench
