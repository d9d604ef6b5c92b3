#pragma once

// What VTK's legacy and XML formats have in common.

#include "datasets/meshes/face_list.hpp"

namespace tinbench::vtk {

/// VTK's numbers for kinds of cell.
enum CellType : std::uint8_t {
  empty_cell,
  vertex_cell,
  vertices_cell,
  line_cell,
  polyline_cell,
  triangle_cell,
  strip_cell,
  polygon_cell,
  pixel_cell,
  quad_cell,
  quadratic_line_cell = 21,
  quadratic_triangle_cell,
  quadratic_quad_cell,
  biquadratic_quad_cell = 28,
  biquadratic_triangle_cell = 34,
  lagrange_line_cell = 68,
  lagrange_triangle_cell,
  lagrange_quad_cell,
};

/// Adds a cell to `faces`, or to the mesh's segments. Returns why it cannot, or nothing.
[[nodiscard]] std::string add_cell(std::span<const VertexId> nodes, std::int64_t type,
                                   Dataset& mesh, FaceList& faces);

/// The note for a file without the array that --z-field names.
inline std::string lacks_field(const std::string& name) {
  return "it has no point data '" + name + "', so --z-field does not apply";
}

}  // namespace tinbench::vtk
