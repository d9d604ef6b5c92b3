#include "terrain/mesh_output.hpp"

#include <fmt/core.h>

#include "harness/process/progress.hpp"

namespace tinbench::terrain {

void save(const Dataset& data, const std::string& path, bool binary) {
  if (binary && !can_write(path, Format::binary_variant))
    warn_ignored("--binary", "it is for " + writable_extensions(Format::binary_variant));
  for (const std::string& note : write_dataset(data, path, {binary})) log_message(note);
}

void save_mesh(const Dataset& mesh, const std::string& path, bool binary) {
  save(mesh, path, binary);
  log_message(fmt::format("wrote {} points and {} triangles to {}", mesh.points.size(),
                          mesh.triangle_count(), path));
}

}  // namespace tinbench::terrain
