#include "datasets/meshes/streamed.hpp"

#include <filesystem>

#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/meshes/rows.hpp"

namespace tinbench {
namespace {

/// The number of triangles is filled in at the end, so the header's length must not depend on it.
void write_with_header(const StreamedMesh& mesh, const std::string& extension, bool binary,
                       OutputFile& out) {
  const bool obj = extension == ".obj";
  std::uint64_t triangles = 0;
  const auto header = [&] {
    const std::string padding(12 - fmt::formatted_size("{}", triangles), ' ');
    if (extension == ".off")
      return fmt::format("OFF\n{} {} 0{}\n", mesh.vertex_count, triangles, padding);
    return ply_header(mesh.vertex_count, triangles, binary, "comment streamed" + padding + "\n");
  };
  if (!obj) out.write(header());
  mesh.vertices([&](const Dataset& block) {
    binary ? write_binary_vertices(block, out) : write_vertex_rows(block, out, obj ? "v " : "");
  });
  mesh.triangles([&](const Dataset& block) {
    triangles += block.triangles.size() / 3;
    binary ? write_binary_triangles(block, out)
           : write_triangle_rows(block, out, obj ? "f " : "3 ", obj ? 1 : 0);
  });
  if (!obj) out.patch(0, header());
}

}  // namespace

bool can_stream_mesh(const std::string& path) {
  const std::string extension = extension_of(path);
  const bool plain = !path.ends_with(".gz") && !std::filesystem::is_other(path);
  return extension == ".obj" ||
         (plain && (extension == ".ply" || extension == ".off" || extension == ".tin"));
}

void write_streamed_mesh(const StreamedMesh& mesh, const std::string& path, bool binary) {
  if (mesh.vertex_count > INT32_MAX)
    refuse(path,
           fmt::format("{} vertices are too many for 32-bit indices; take a part with --frame",
                       mesh.vertex_count));
  const std::string extension = extension_of(path);
  OutputFile out(path);
  extension == ".tin" ? write_streamed_tin(mesh, out)
                      : write_with_header(mesh, extension, binary && extension == ".ply", out);
  out.commit();
}

}  // namespace tinbench
