#include "datasets/meshes/streamed.hpp"

#include <filesystem>

#include "datasets/gis/stated_crs.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/meshes/rows.hpp"

namespace tinbench {
namespace {

/// Writes OFF or PLY. `header(triangles, padding)` is written first and patched at the end, so the
/// padding keeps its length independent of the count.
template <class Header>
void write_with_header(const StreamedMesh& mesh, const std::string& path, bool binary,
                       const Header& header) {
  OutputFile out(path);
  std::uint64_t triangles = 0;
  const auto padded = [&] {
    return header(triangles, std::string(12 - std::to_string(triangles).size(), ' '));
  };
  out.write(padded());
  mesh.vertices([&](const Dataset& block) {
    binary ? write_binary_vertices(block, out) : write_vertex_rows(block, out);
  });
  mesh.triangles([&](const Dataset& block) {
    triangles += block.triangle_count();
    binary ? write_binary_triangles(block, out) : write_triangle_rows(block, out, "3 ");
  });
  out.patch(0, padded());
  out.commit();
}

}  // namespace

void write_streamed_off(const StreamedMesh& mesh, const std::string& path,
                        const WriteOptions& /*options*/) {
  write_with_header(mesh, path, false, [&](std::uint64_t triangles, const std::string& padding) {
    return fmt::format("OFF\n{} {} 0{}\n", mesh.vertex_count, triangles, padding);
  });
}

void write_streamed_ply(const StreamedMesh& mesh, const std::string& path,
                        const WriteOptions& options) {
  write_with_header(mesh, path, options.binary,
                    [&](std::uint64_t triangles, const std::string& padding) {
                      return ply_header(mesh.vertex_count, triangles, options.binary,
                                        "comment streamed" + padding + "\n");
                    });
}

void write_streamed_obj(const StreamedMesh& mesh, const std::string& path,
                        const WriteOptions& /*options*/) {
  OutputFile out(path);
  mesh.vertices([&](const Dataset& block) { write_vertex_rows(block, out, "v "); });
  mesh.triangles([&](const Dataset& block) { write_triangle_rows(block, out, "f ", 1); });
  out.commit();
}

bool can_stream_mesh(const std::string& path) {
  const Format* format = format_of(path);
  const bool seekable = !path.ends_with(".gz") && !std::filesystem::is_other(path);
  return format != nullptr && format->write_streamed != nullptr &&
         (seekable || format->is(Format::appendable));
}

void write_streamed_mesh(const StreamedMesh& mesh, const std::string& path, bool binary) {
  if (mesh.vertex_count > INT32_MAX)
    throw_input_error(
        path, fmt::format("{} vertices are too many for 32-bit indices; take a part with --frame",
                          mesh.vertex_count));
  format_of(path)->write_streamed(mesh, path, {binary});
  if (!format_of(path)->is(Format::crs)) write_crs_sidecar(mesh.head.crs, path);
}

}  // namespace tinbench
