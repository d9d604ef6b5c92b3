#include <fmt/format.h>

#include <cmath>

#include "datasets/io/input.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/meshes/vtk_arrays.hpp"
#include "datasets/meshes/vtk_cells.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

/// Reads one Piece, which has points of its own.
class PieceReader {
 public:
  PieceReader(const vtk::ArrayFile& file, pugi::xml_node piece) : file_(file), piece_(piece) {}

  Dataset run(const std::string& height_field) && {
    read_points(height_field);
    read_cells("Cells", vtk::empty_cell);
    read_cells("Polys", vtk::polygon_cell);
    read_cells("Strips", vtk::strip_cell);
    read_cells("Lines", vtk::polyline_cell);
    faces_.move_into(mesh_);
    return std::move(mesh_);
  }

 private:
  [[nodiscard]] std::size_t count_of(const std::string& things) const {
    const std::string name = "NumberOf" + things;
    const auto count = parse_integer(trim(piece_.attribute(name.c_str()).as_string("0")));
    if (!count || *count < 0 || static_cast<std::size_t>(*count) > 2 * max_points)
      file_.fail(piece_, name + " is out of range");
    return *count;
  }

  [[nodiscard]] std::vector<double> read_named(const char* section, const char* name,
                                               std::size_t count) const {
    const pugi::xml_node array = piece_.child(section).find_child_by_attribute("Name", name);
    if (!array) file_.fail(piece_, fmt::format("its {} have no array '{}'", section, name));
    return file_.read(array, count);
  }

  void read_points(const std::string& height_field) {
    const std::size_t count = count_of("Points");
    const pugi::xml_node array = piece_.child("Points").child("DataArray");
    if (!array && count > 0) file_.fail(piece_, "it has no Points");
    const std::vector<double> xyz = file_.read(array, 3 * count);
    for (std::size_t i = 0; i < xyz.size(); i += 3) {
      for (std::size_t k = i; k < i + 3; ++k) {
        if (k < i + 2 ? !is_valid_coordinate(xyz[k]) : !(std::abs(xyz[k]) <= max_coordinate))
          file_.fail(array,
                     fmt::format("point {}: {} {}", i / 3, "xyz"[k - i], coordinate_fault(xyz[k])));
      }
      mesh_.add({xyz[i], xyz[i + 1]}, xyz[i + 2]);
    }
    for (const char* section : {"PointData", "CellData"}) {
      for (const pugi::xml_node other : piece_.child(section).children("DataArray"))
        mesh_.extra_attributes.emplace_back(other.attribute("Name").value());
    }
    if (height_field.empty()) return;
    if (const pugi::xml_node heights =
            piece_.child("PointData").find_child_by_attribute("Name", height_field.c_str())) {
      mesh_.heights = file_.read(heights, count);
    } else {
      mesh_.notes.push_back(vtk::lacks_field(height_field));
    }
  }

  /// With an empty `type`, the section lists the type of each cell.
  void read_cells(const char* section, vtk::CellType type) {
    const std::size_t count = count_of(section);
    if (count == 0) return;
    const auto as_index = [&](double value, double low, double end, std::string_view what) {
      if (!(value >= low && value < end) || value != std::floor(value))
        file_.fail(piece_.child(section), fmt::format("{} {} is out of range", what, value));
      return static_cast<std::size_t>(value);
    };
    const std::vector<double> ends = read_named(section, "offsets", count);
    const std::vector<double> all =
        read_named(section, "connectivity", as_index(ends.back(), 0, 0x1p34, "the offset"));
    const std::vector<double> types = type == vtk::empty_cell ? read_named(section, "types", count)
                                                              : std::vector<double>(count, type);
    const auto size = [](const auto& items) { return static_cast<double>(items.size()); };
    std::vector<VertexId> nodes;
    for (std::size_t cell = 0, at = 0; cell < count; ++cell, nodes.clear()) {
      const std::size_t end =
          as_index(ends[cell], static_cast<double>(at), size(all) + 1, "the offset");
      for (; at < end; ++at)
        nodes.push_back(
            static_cast<VertexId>(as_index(all[at], 0, size(mesh_.points), "vertex index")));
      const auto kind = static_cast<std::int64_t>(as_index(types[cell], 0, 256, "the cell type"));
      const std::string fault = vtk::add_cell(nodes, kind, mesh_, faces_);
      if (!fault.empty()) file_.fail(piece_.child(section), fault);
    }
  }

  const vtk::ArrayFile& file_;
  pugi::xml_node piece_;
  Dataset mesh_;
  FaceList faces_;
};

}  // namespace

Dataset parse_vtk_xml(std::string_view bytes, const std::string& file, const ReadOptions& options) {
  const vtk::ArrayFile arrays(bytes, file);
  const std::string kind = arrays.root().attribute("type").value();
  if (kind != "UnstructuredGrid" && kind != "PolyData")
    arrays.fail(arrays.root(), excerpt(kind) + " is not read; save it as one .vtu or .vtp file");
  Dataset mesh{.faces = Mesh()};
  for (const pugi::xml_node piece : arrays.root().child(kind.c_str()).children("Piece"))
    append(mesh, PieceReader(arrays, piece).run(options.height_field));
  return mesh;
}

}  // namespace tinbench
