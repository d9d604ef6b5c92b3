#include "datasets/write.hpp"

#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"

namespace tinbench {

void check_mesh_name(const std::string& path) {
  if (!can_write(path, Format::faces))
    throw_input_error(path,
                      "a mesh's name must end in one of " + writable_extensions(Format::faces));
  const ScratchFolder proves_writable(path);
}

WriteNotes write_dataset(const Dataset& data, const std::string& path,
                         const WriteOptions& options) {
  if (can_write(path)) return format_of(path)->write(data, path, options);
  if (path == "-" || path.starts_with("/dev/")) return fallback_format().write(data, path, options);
  throw_input_error(path, "cannot write this kind of file; use " + writable_extensions());
}

}  // namespace tinbench
