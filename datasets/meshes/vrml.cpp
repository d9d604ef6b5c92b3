#include "datasets/io/input.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/meshes/rows.hpp"

namespace tinbench {
namespace {

/// Reads a coordIndex list. The points may follow it, so `needed` is raised to how many there must
/// be.
void read_faces(Tokens& tokens, FaceList& faces, std::size_t& needed) {
  tokens.expect("[");
  for (std::vector<VertexId> corners; tokens.peek() != "]"; corners.clear()) {
    while (tokens.peek() != "-1" && tokens.peek() != "]")
      corners.push_back(tokens.index(max_points));
    if (const std::string fault = FaceList::fault(std::ssize(corners)); !fault.empty())
      tokens.fail(fault);
    needed = std::max<std::size_t>(needed, std::ranges::max(corners) + 1);
    faces.add(corners);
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
  FaceList faces;
  std::size_t needed = 0;
  bool in_faces = false;
  const auto end_face_set = [&] {
    if (std::exchange(needed, 0) > face_set.points.size()) {
      tokens.fail("a vertex index of the face set that ends here is out of range");
    }
    faces.move_into(face_set);
    append(mesh, std::exchange(face_set, {.faces = Mesh()}));
  };
  for (std::string_view last; !tokens.at_end();) {
    const std::string_view word = tokens.word("a keyword");
    if (word == "Transform")
      tokens.fail("transforms are not applied; export the mesh without them");
    if (word == "IndexedFaceSet") end_face_set();
    if (word == "ElevationGrid" || word == "Inline")
      tokens.fail(std::string(word) + " nodes are not read; export the mesh as faces");
    if (word == "IndexedLineSet" || word == "PointSet")
      mesh.leave_out(std::string(word) + " node*");
    if (word == "IndexedFaceSet" || word == "IndexedLineSet" || word == "PointSet")
      in_faces = word == "IndexedFaceSet";
    if (word == "coordIndex" && in_faces) read_faces(tokens, faces, needed);
    if (word == "point" && last == "Coordinate" && in_faces) {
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
