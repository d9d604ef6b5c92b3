#include "datasets/write.hpp"

#include <array>
#include <filesystem>

#include "datasets/gis/rasters.hpp"
#include "datasets/gis/vectors.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "datasets/las/las.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/text/table.hpp"

namespace tinbench {
namespace {

struct MeshWriter {
  std::string_view extension;
  void (*write)(const Dataset&, OutputFile&);
};
constexpr std::array mesh_writers{
    MeshWriter{".off", write_off},     MeshWriter{".obj", write_obj},
    MeshWriter{".ply", write_ply},     MeshWriter{".vtk", write_vtk},
    MeshWriter{".wrl", write_vrml},    MeshWriter{".vrml", write_vrml},
    MeshWriter{".xml", write_landxml}, MeshWriter{".tin", write_tin},
    MeshWriter{".ele", write_ele},     MeshWriter{".node", write_node},
    MeshWriter{".poly", write_poly}};
constexpr std::string_view mesh_extensions =
    ".off .ply .obj .vtk .wrl .ele .xml .tin .geojson .gpkg .shp .dxf";

const MeshWriter* mesh_writer_for(const std::string& path) {
  const auto* found = std::ranges::find(mesh_writers, extension_of(path), &MeshWriter::extension);
  return found != mesh_writers.end() ? found : nullptr;
}

/// Triangle's meshes are a pair of files.
void write_node_and_ele(const Dataset& mesh, std::filesystem::path path) {
  OutputFile nodes(path.replace_extension(".node"));
  OutputFile elements(path.replace_extension(".ele"));
  write_node(mesh, nodes);
  write_ele(mesh, elements);
  elements.flush();
  nodes.commit();
  elements.commit();
}

std::vector<Shape> as_shapes(const Dataset& data) {
  const auto path_through = [&](std::initializer_list<VertexId> vertices) {
    Path path;
    for (const VertexId v : vertices) {
      path.points.push_back(data.points[v]);
      if (data.has_heights) path.heights.push_back(data.heights[v]);
    }
    return path;
  };
  std::vector<Shape> shapes;
  const Buffer<VertexId>& v = data.triangles;
  for (std::size_t h = 0; h < v.size(); h += 3) {
    shapes.push_back({Shape::Kind::polygon, {path_through({v[h], v[h + 1], v[h + 2], v[h]})}, {}});
    if (!data.triangle_attributes.empty())
      shapes.back().attributes["region"] = data.triangle_attributes[h / 3];
  }
  if (data.is_mesh) return shapes;
  if (!data.shapes.empty()) return data.shapes;
  for (const auto [a, b] : data.segments)
    shapes.push_back({Shape::Kind::line, {path_through({a, b})}, {}});
  for (VertexId i = 0; data.segments.empty() && i < data.points.size(); ++i) {
    shapes.push_back({Shape::Kind::point, {path_through({i})}, {}});
  }
  return shapes;
}

}  // namespace

void check_mesh_name(const std::string& path) {
  if ((mesh_writer_for(path) == nullptr || extension_of(path) == ".poly") &&
      !is_vector_name(path)) {
    refuse(path, fmt::format("a mesh's name must end in one of {}", mesh_extensions));
  }
  const ScratchFolder proves_writable(path);
}

std::vector<std::string> write_dataset(const Dataset& data, const std::string& path,
                                       const WriteOptions& options) {
  constexpr std::array<std::string_view, 4> tables{".xyz", ".csv", ".txt", ".pts"};
  const std::string extension = extension_of(path);
  std::vector<std::string> notes;
  if (data.is_mesh && (extension == ".ele" || extension == ".node")) {
    write_node_and_ele(data, path);
  } else if (const MeshWriter* writer = mesh_writer_for(path)) {
    OutputFile out(path);
    (options.binary && extension == ".ply" ? write_binary_ply : writer->write)(data, out);
    out.commit();
  } else if (is_vector_name(path)) {
    write_vectors(as_shapes(data), data.crs, path);
  } else if (is_raster_name(path)) {
    if (!data.lattice)
      refuse(path, "these points are no raster's cells; `tinbench grid` makes a raster of them");
    write_raster(to_raster(data), data.crs, "elevation", path);
  } else if (extension == ".las") {
    if (const std::string note = write_las(data, path); !note.empty())
      notes.push_back(path + ": " + note);
  } else if (path == "-" || path.starts_with("/dev/") ||
             std::ranges::count(tables, extension) > 0) {
    write_table(data, path);
  } else {
    refuse(path, fmt::format(
                     "cannot write this kind of file; use .xyz .csv .las .node .poly .tif .asc {}",
                     mesh_extensions));
  }
  return notes;
}

}  // namespace tinbench
