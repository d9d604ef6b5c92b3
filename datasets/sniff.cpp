#include "datasets/sniff.hpp"

#include <filesystem>

#include "algorithms/core/errors.hpp"
#include "datasets/foreign.hpp"
#include "datasets/gis/rasters.hpp"
#include "datasets/gis/vectors.hpp"
#include "datasets/gis/wkt.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/las/las.hpp"
#include "datasets/meshes/index_table.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/text/layout.hpp"
#include "datasets/text/nested_lists.hpp"
#include "datasets/text/strings.hpp"
#include "datasets/text/table.hpp"

namespace tinbench {
namespace {

bool is_ascii_grid(std::string_view text, const std::string& path) {
  const std::string start = lower_case(trim(text.substr(0, 16)));
  return (start.starts_with("ncols") || start.starts_with("nrows")) && extension_of(path) != ".csv";
}

/// The mesh or array that the first bytes announce, if any. It then takes `bytes`.
std::optional<Dataset> parse_by_signature(std::string& bytes, const std::string& path,
                                          const ReadOptions& options) {
  const auto is_first_line = [&](std::string_view word) {
    return trim(std::string_view(bytes).substr(0, std::min<std::size_t>(bytes.find('\n'), 64))) ==
           word;
  };
  if (bytes.starts_with("\x93NUMPY")) return parse_npy(bytes, path, options);
  if (bytes.substr(0, 256).find("<VTKFile") != std::string::npos)
    return parse_vtk_xml(bytes, path, options);
  if (bytes.starts_with("# vtk DataFile")) return parse_vtk(std::move(bytes), path, options);
  if (is_first_line("$MeshFormat")) return parse_gmsh(std::move(bytes), path);
  if (is_first_line("MESH2D")) return parse_2dm(std::move(bytes), path);
  if (is_first_line("ply")) return parse_ply(std::move(bytes), path);
  if (is_first_line("OFF")) return parse_off(std::move(bytes), path);
  return std::nullopt;
}

/// A table that names an x and a y is read by those, even if it has geometries too.
bool is_geometry_text(std::string_view text, const std::string& path, const ReadOptions& options) {
  if (!holds_wkt(text.substr(0, 4096))) return false;
  try {
    return !text::find_layout(text, path, options).is_named;
  } catch (const InputError&) {
    return true;
  }
}

Dataset parse_text(std::string text, const std::string& path, const ReadOptions& options) {
  if (is_geometry_text(text, path, options)) return parse_wkt(std::move(text), path, options);
  if (options.indexed_points)
    return mesh_over(parse_index_rows(text, path), options.indexed_points(), path);
  try {
    return parse_table(text, path, options);
  } catch (const InputError&) {
    refuse_foreign_text(text, path);
    throw;
  }
}

/// Whether text that starts so can be read as a table, a part at a time.
bool starts_as_table(const std::string& start, const std::string& path) {
  const std::string head = decode_text(start.substr(0, 4096), path);
  for (const char* signature : {"# vtk", "<", "$Mesh", "MESH2D", "ply", "OFF"}) {
    if (head.starts_with(signature)) return false;
  }
  return !is_ascii_grid(head, path) && !holds_wkt(head) && !advice_on_format(path);
}

/// Text and binary data that arrive under another name, compressed, or through a pipe.
Dataset parse_by_content(std::string bytes, const std::string& path, const ReadOptions& options) {
  if (std::optional<Dataset> mesh = parse_by_signature(bytes, path, options))
    return std::move(*mesh);
  const bool las = bytes.starts_with("LASF");
  const std::size_t size = bytes.size();
  const bool has_mark = !is_ascii_grid(bytes, path);
  if (!las) bytes = decode_text(std::move(bytes), path);
  const bool grid = is_ascii_grid(bytes, path);
  if (!las && !grid) return parse_text(std::move(bytes), path, options);

  // These readers need a plain file. One that already is so is read where its sidecars are.
  if (grid && path != "-" && std::filesystem::is_regular_file(path) &&
      std::filesystem::file_size(path) == size && !has_mark)
    return read_ascii_grid(path, options);
  const ScratchFolder scratch;
  const std::string copy = scratch.path() + (las ? "/points.las" : "/grid.asc");
  write_file(copy, bytes);
  try {
    return las ? read_las(copy, options) : read_ascii_grid(copy, options);
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    throw_input_error(path, message.substr(message.starts_with(copy) ? copy.size() + 2 : 0));
  }
}

}  // namespace

Dataset read_by_content(const std::string& path, const ReadOptions& options) {
  return parse_by_content(read_bytes(path), path, options);
}

void read_blocks_by_content(const std::string& path, const ReadOptions& options,
                            std::size_t block_size, const TakeBlock& take) {
  constexpr std::size_t row_size = 32;
  const std::size_t size = std::max<std::size_t>(row_size * block_size, 1 << 20);
  InputFile input(path);
  std::string bytes;
  // LAS and UTF-16 text both have zero bytes.
  if (input.read(bytes, size) && bytes.find('\0') == std::string::npos &&
      starts_as_table(bytes, path))
    return parse_table_in_blocks(input, std::move(bytes), size, path, options, take);
  input.read_rest(bytes);
  Dataset whole = parse_by_content(std::move(bytes), path, options);
  take(whole);
}

Dataset read_surfer_or_text(const std::string& path, const ReadOptions& options) {
  std::string start;
  InputFile(path).read(start, 4);
  return start == "DSAA" || start == "DSBB" || start == "DSRB" ? read_raster_file(path, options)
                                                               : read_by_content(path, options);
}

Dataset read_json(const std::string& path, const ReadOptions& options) {
  if (options.indexed_points) {
    const std::string text = read_text(path);
    if (text.find("\"coordinates\"") == std::string::npos ||
        text.find("\"type\"") == std::string::npos)
      return mesh_over(parse_index_rows(text, path), options.indexed_points(), path);
  }
  std::string start;
  InputFile(path).read(start, 256);
  return starts_as_list(decode_text(start, path)) ? parse_nested_lists(read_bytes(path), path)
                                                  : read_vectors(path, options);
}

Dataset read_lidar(const std::string& path, const ReadOptions& options) {
  return path.ends_with(".gz") ? read_by_content(path, options) : read_las(path, options);
}

void read_lidar_blocks(const std::string& path, const ReadOptions& options, std::size_t block_size,
                       const TakeBlock& take) {
  (path.ends_with(".gz") ? read_blocks_by_content : read_las_blocks)(path, options, block_size,
                                                                     take);
}

}  // namespace tinbench
