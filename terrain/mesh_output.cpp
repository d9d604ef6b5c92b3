#include "terrain/mesh_output.hpp"

#include <fmt/core.h>

#include "datasets/text/strings.hpp"
#include "platform/notes.hpp"

namespace tinbench::terrain {

void save(const Dataset& data, const std::string& path, bool binary) {
  if (binary && !can_write(path, Format::binary_variant))
    warn_ignored("--binary", "it is for " + writable_extensions(Format::binary_variant));
  for (const std::string& note : write_dataset(data, path, {binary})) add_note(note);
}

void log_lost_attributes(const Dataset& data, const std::string& path) {
  if (const std::vector<std::string> lost = attributes_lost(data, path); !lost.empty())
    add_note(fmt::format("{}: not carried over: {}", path, join(lost, ", ")));
}

void save_mesh(const Dataset& mesh, const std::string& path, bool binary) {
  save(mesh, path, binary);
  add_note(fmt::format("wrote {} points and {} triangles to {}", mesh.points.size(),
                       mesh.triangle_count(), path));
}

}  // namespace tinbench::terrain
