#include "datasets/sniff.hpp"

#include <filesystem>

#include "algorithms/core/errors.hpp"
#include "datasets/gis/rasters.hpp"
#include "datasets/gis/vectors.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/las/las.hpp"
#include "datasets/text/nested_lists.hpp"
#include "datasets/text/strings.hpp"
#include "datasets/text/table.hpp"

namespace tinbench {
namespace {

bool is_ascii_grid(std::string_view text, const std::string& path) {
  const std::string start = lower_case(trim(text.substr(0, 16)));
  return (start.starts_with("ncols") || start.starts_with("nrows")) && extension_of(path) != ".csv";
}

/// Text and binary data that arrive under another name, compressed, or through a pipe.
Dataset parse_by_content(std::string bytes, const std::string& path, const ReadOptions& options) {
  const bool las = bytes.starts_with("LASF");
  const std::size_t size = bytes.size();
  const bool has_mark = !is_ascii_grid(bytes, path);
  if (!las) bytes = decode_text(std::move(bytes), path);
  const bool grid = is_ascii_grid(bytes, path);
  if (!las && !grid) return parse_table(bytes, path, options);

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
      !is_ascii_grid(decode_text(bytes.substr(0, 64), path), path))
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
