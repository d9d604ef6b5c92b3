#include "datasets/io/input.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/meshes/rows.hpp"

namespace tinbench {
namespace {

/// Reads a coordIndex list. The points may follow it, so the caller checks the range.
void read_faces(Tokens& tokens, Dataset& face_set) {
  tokens.expect("[");
  while (tokens.peek() != "]") {
    std::int64_t corners = 0;
    for (; tokens.peek() != "-1" && tokens.peek() != "]"; ++corners) {
      face_set.faces->origin.push_back(tokens.index(max_points));
    }
    if (corners != 3) tokens.fail(not_a_triangle(corners));
    if (tokens.peek() == "-1") tokens.expect("-1");
  }
}

}  // namespace

Dataset parse_vrml(std::string bytes, const std::string& file) {
  const std::string text = decode_text(std::move(bytes), file);
  Tokens tokens(text, file, ",{}");
  if (!text.starts_with("#VRML V2")) tokens.fail("expected '#VRML V2.0'");
  Dataset mesh{.faces = Mesh()};
  Dataset face_set{.faces = Mesh()};
  const auto end_face_set = [&] {
    if (std::ranges::any_of(face_set.corners(),
                            [&](VertexId v) { return v >= face_set.points.size(); })) {
      tokens.fail("a vertex index of the face set that ends here is out of range");
    }
    append(mesh, std::exchange(face_set, {.faces = Mesh()}));
  };
  for (std::string_view last; !tokens.at_end();) {
    const std::string_view word = tokens.word("a keyword");
    if (word == "Transform")
      tokens.fail("transforms are not applied; export the mesh without them");
    if (word == "IndexedFaceSet") end_face_set();
    if (word == "coordIndex") read_faces(tokens, face_set);
    if (word == "point" && last == "Coordinate") {
      for (tokens.expect("["); tokens.peek() != "]";) read_vertex(tokens, face_set);
    }
    last = word;
  }
  end_face_set();
  return mesh;
}

void write_vrml(const Dataset& mesh, OutputFile& out) {
  out.write(
      "#VRML V2.0 utf8\nShape {\nappearance Appearance { material Material {} }\n"
      "geometry IndexedFaceSet {\nsolid FALSE\ncoord Coordinate { point [\n");
  write_vertex_rows(mesh, out);
  out.write("] }\ncoordIndex [\n");
  write_triangle_rows(mesh, out, "", 0, " -1");
  out.write("]\n}\n}\n");
}

}  // namespace tinbench
