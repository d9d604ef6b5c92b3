// A libFuzzer target for each parser of ours, chosen by the environment variable PARSER. Any input
// must give a consistent dataset or an InputError.

#include <cstdlib>
#include <fstream>

#include "algorithms/core/errors.hpp"
#include "datasets/dxf/dxf.hpp"
#include "datasets/gis/mosaic.hpp"
#include "datasets/gis/wkt.hpp"
#include "datasets/heights.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/las/las.hpp"
#include "datasets/meshes/index_table.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/text/nested_lists.hpp"
#include "datasets/text/table.hpp"

namespace {

using namespace tinbench;

Dataset parse(std::string_view parser, const std::string& bytes) {
  static const ScratchFolder folder;
  static const std::string path = folder.path() + "/input.x";
  static const bool has_nodes =
      (std::ofstream(folder.path() + "/input.node") << "3 2 0 0\n1 0 0\n2 1 0\n3 0 1\n").good() &&
      std::ofstream(folder.path() + "/tile.tif").good();
  const ReadOptions everything{.all_surfaces = true,
                               .want_times = true,
                               .want_labels = true,
                               .keep_records = bytes.size() % 2 == 0};
  if (parser == "csv") return parse_table(decode_text(bytes, path), path, everything);
  if (parser == "xml") return parse_landxml(bytes, path, everything);
  if (parser == "dxf") return parse_dxf(bytes, path, everything);
  if (parser == "ele") return parse_ele(bytes, path, everything);
  if (parser == "wkt") return parse_wkt(bytes, path, everything);
  if (parser == "vtk") return parse_vtk(bytes, path, {.height_field = "bed"});
  if (parser == "vtu") return parse_vtk_xml(bytes, path, {.height_field = "bed"});
  const auto square = [] {
    return Dataset{.points = {{0, 0}, {1, 0}, {1, 1}, {0, 1}}, .heights = {0, 0, 0, 0}};
  };
  if (parser == "indices") return mesh_over(parse_index_rows(bytes, path), square(), path);
  if (parser == "npy")
    return parse_npy(bytes, path,
                     bytes.size() % 2 == 0 ? everything : ReadOptions{.indexed_points = square});
  if (parser == "vrt") {
    checked_mosaic(bytes, path);
    return {};
  }
  if (parser == "las") {
    // LAZ is decoded by another program, which is not ours to fuzz.
    if (bytes.size() > 104 && (bytes[104] & 0xc0) != 0) return {};
    std::ofstream(path, std::ios::binary) << bytes;
    return read_las(path, everything);
  }
  const std::map<std::string_view, Dataset (*)(std::string, const std::string&)> meshes{
      {"off", parse_off},  {"obj", parse_obj}, {"ply", parse_ply},          {"msh", parse_gmsh},
      {"wrl", parse_vrml}, {"2dm", parse_2dm}, {"node", parse_node},        {"poly", parse_poly},
      {"tin", parse_tin},  {"stl", parse_stl}, {"json", parse_nested_lists}};
  if (!has_nodes) std::abort();
  return meshes.at(parser)(bytes, path);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* bytes,
                                      std::size_t size) {  // NOLINT: libFuzzer's name.
  static const char* const parser = std::getenv("PARSER");
  try {
    Dataset data = parse(parser != nullptr ? parser : "csv", {bytes, size});
    leave_out_missing_heights(data, {});
    const std::size_t count = data.points.size();
    const bool consistent =
        data.heights.size() == count && data.corners().size() % 3 == 0 &&
        std::ranges::all_of(data.points, is_valid_point) &&
        std::ranges::all_of(data.corners(), [&](VertexId v) { return v < count; }) &&
        std::ranges::all_of(data.segments, [&](Segment s) { return s.a < count && s.b < count; });
    if (!consistent) std::abort();
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
