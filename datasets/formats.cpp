#include "datasets/formats.hpp"

#include "datasets/dxf/dxf.hpp"
#include "datasets/gis/rasters.hpp"
#include "datasets/gis/vectors.hpp"
#include "datasets/gis/wkt.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/las/las.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/sniff.hpp"
#include "datasets/text/strings.hpp"
#include "datasets/text/table.hpp"

namespace tinbench {
namespace {

/// Makes a reader of a function that parses a whole file's bytes.
template <auto parse>
Dataset parsed(const std::string& path, const ReadOptions& options) {
  if constexpr (requires { parse("", path, options); }) {
    return parse(read_bytes(path), path, options);
  } else {
    return parse(read_bytes(path), path);
  }
}

/// Makes a writer of functions that print the text and binary variants into one file.
template <auto text, auto binary = text>
WriteNotes printed(const Dataset& data, const std::string& path, const WriteOptions& options) {
  OutputFile out(path);
  (options.binary ? binary : text)(data, out);
  out.commit();
  return {};
}

// One line for each format. The first is the fallback.
// clang-format off
constexpr auto format_table = [] {
using enum Format::Trait;
constexpr unsigned mesh = points | faces;
constexpr unsigned solid = mesh | needs_heights;
constexpr unsigned model = solid | any_axis_up;
constexpr unsigned lidar = points | crs | times | keeps_records | needs_heights;
constexpr unsigned image = raster | crs | has_parts;
constexpr unsigned vector = points | faces | lines | crs | features | has_parts;
return std::array{
  Format{"text points", ".xyz .csv .txt .pts", points | times, read_by_content, write_table, read_blocks_by_content},
  Format{"LAS", ".las", lidar, read_lidar, write_las, read_lidar_blocks},
  Format{"LAZ and COPC", ".laz", lidar, read_lidar, write_laz, read_lidar_blocks},
  Format{"GeoTIFF", ".tif .tiff", image, read_raster_file, write_dataset_as_raster},
  Format{"Esri ASCII grid", ".asc", raster | crs, read_by_content, write_dataset_as_raster, read_blocks_by_content},
  Format{"Erdas Imagine", ".img", image, read_raster_file},
  Format{"Surfer grid", ".grd", raster, read_surfer_or_text},
  Format{"Esri binary grid", ".bil .flt", image, read_raster_file},
  Format{"SRTM tile", ".hgt", image, read_raster_file},
  Format{"GDAL mosaic", ".vrt", image | by_name_only, read_raster_file},
  Format{"Shapefile", ".shp", vector, read_vectors, write_vectors},
  Format{"GeoJSON", ".geojson", vector, read_vectors, write_vectors},
  Format{"GeoJSON, or lists of positions", ".json", vector | by_name_only, read_json, write_vectors},
  Format{"GeoPackage", ".gpkg", vector, read_vectors, write_vectors},
  Format{"GPX", ".gpx", points | lines | crs | has_parts | by_name_only, read_vectors},
  Format{"KML", ".kml", vector | by_name_only, read_vectors},
  Format{"well-known text", ".wkt", mesh | lines | by_name_only, parsed<parse_wkt>},
  Format{"NumPy array", ".npy", points | by_name_only, parsed<parse_npy>},
  Format{"DXF", ".dxf", vector, parsed<parse_dxf>, write_dxf},
  Format{"LandXML", ".xml", solid | lines | crs | has_parts, parsed<parse_landxml>, write_landxml},
  Format{"OFF", ".off", model, parsed<parse_off>, printed<write_off>, nullptr, write_streamed_off},
  Format{"OBJ", ".obj", model | usually_y_up | appendable, parsed<parse_obj>, printed<write_obj>, nullptr, write_streamed_obj},
  Format{"PLY", ".ply", model | binary_variant, parsed<parse_ply>, printed<write_ply, write_binary_ply>, nullptr, write_streamed_ply},
  Format{"STL", ".stl", faces | needs_heights | any_axis_up | binary_variant, parsed<parse_stl>, write_stl},
  Format{"VTK", ".vtk", solid, parsed<parse_vtk>, printed<write_vtk>},
  Format{"VTK XML", ".vtu .vtp", solid | by_name_only, parsed<parse_vtk_xml>},
  Format{"Gmsh", ".msh", solid | by_name_only, parsed<parse_gmsh>},
  Format{"SMS mesh", ".2dm", solid | by_name_only, parsed<parse_2dm>},
  Format{"VRML", ".wrl .vrml", model | usually_y_up, parsed<parse_vrml>, printed<write_vrml>},
  Format{"Triangle vertices", ".node", mesh, parsed<parse_node>, write_node_file},
  Format{"Triangle mesh", ".ele", mesh | by_name_only, parsed<parse_ele>, write_node_and_ele},
  Format{"Triangle graph", ".poly", points | segments, parsed<parse_poly>, printed<write_poly>},
  Format{"tinbench TIN", ".tin", mesh | segments | crs, parsed<parse_tin>, printed<write_tin>, nullptr, write_streamed_tin},
};
}();
// clang-format on

}  // namespace

std::vector<bool> choose_parts(const std::vector<std::string>& names, const std::string& wanted,
                               const std::string& file, std::string_view kind) {
  std::vector<bool> chosen(names.size(), wanted.empty());
  if (wanted.empty()) return chosen;
  const auto choose = [&](std::string_view name) {
    auto found = std::ranges::find(names, name);
    if (found == names.end()) found = std::ranges::find(names, lower_case(name), lower_case);
    if (found != names.end()) chosen[found - names.begin()] = true;
    return found != names.end();
  };
  if (choose(wanted)) return chosen;
  for (const std::string_view name : split(wanted, ',')) {
    if (!choose(name))
      throw_input_error(file, fmt::format("there is no {} {}; it holds {}", kind, excerpt(name),
                                          join(names, ", ")));
  }
  return chosen;
}

std::span<const Format> formats() { return format_table; }

const Format* format_of(std::string_view path) {
  const std::string extension = extension_of(path);
  for (const Format& format : format_table) {
    if (std::ranges::count(split(format.extensions, ' '), extension) > 0) return &format;
  }
  return nullptr;
}

const Format& fallback_format() { return format_table.front(); }

bool can_write(std::string_view path, unsigned traits) {
  const Format* format = format_of(path);
  return format != nullptr && format->write != nullptr && format->is(traits);
}

std::string extensions_where(const std::function<bool(const Format&)>& test) {
  std::vector<std::string> extensions;
  for (const Format& format : format_table) {
    if (test(format)) extensions.emplace_back(format.extensions);
  }
  return join(extensions, " ");
}

std::string writable_extensions(unsigned traits) {
  return extensions_where([&](const Format& f) { return f.write != nullptr && f.is(traits); });
}

}  // namespace tinbench
