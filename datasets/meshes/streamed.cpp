#include "datasets/meshes/streamed.hpp"

#include <filesystem>

#include "datasets/io/input.hpp"
#include "datasets/meshes/formats.hpp"
#include "datasets/meshes/rows.hpp"

namespace tinbench {

bool StreamedMesh::can_write(const std::string& path) {
  const std::string extension = extension_of(path);
  const bool plain = !path.ends_with(".gz") && !std::filesystem::is_other(path);
  return extension == ".obj" || (plain && (extension == ".ply" || extension == ".off"));
}

StreamedMesh::StreamedMesh(const std::string& path, std::uint64_t vertices, bool binary)
    : extension_(extension_of(path)),
      binary_(binary && extension_ == ".ply"),
      vertices_(vertices),
      out_(path) {
  if (vertices > INT32_MAX)
    refuse(path,
           fmt::format("{} vertices are too many for 32-bit indices; take a part with --frame",
                       vertices));
  out_.write(header());
}

std::string StreamedMesh::header() const {
  if (extension_ == ".obj") return "";
  const std::string padding(12 - fmt::formatted_size("{}", triangles_), ' ');
  if (extension_ == ".off") return fmt::format("OFF\n{} {} 0{}\n", vertices_, triangles_, padding);
  return ply_header(vertices_, triangles_, binary_, "comment streamed" + padding + "\n");
}

void StreamedMesh::add_vertices(const Dataset& block) {
  binary_ ? write_binary_vertices(block, out_)
          : write_vertex_rows(block, out_, extension_ == ".obj" ? "v " : "");
}

void StreamedMesh::add_triangles(const Dataset& block) {
  triangles_ += block.triangles.size() / 3;
  const bool obj = extension_ == ".obj";
  binary_ ? write_binary_triangles(block, out_)
          : write_triangle_rows(block, out_, obj ? "f " : "3 ", obj ? 1 : 0);
}

void StreamedMesh::commit() {
  if (extension_ != ".obj") out_.patch(0, header());
  out_.commit();
}

}  // namespace tinbench
