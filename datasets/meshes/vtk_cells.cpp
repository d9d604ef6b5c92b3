#include "datasets/meshes/vtk_cells.hpp"

#include <fmt/format.h>

#include <array>

namespace tinbench::vtk {
namespace {

/// How many of a cell's first nodes are its corners, if it is of higher order; else 0.
std::size_t corners_of_curved(std::int64_t type) {
  switch (type) {
    case quadratic_line_cell:
    case lagrange_line_cell: return 2;
    case quadratic_triangle_cell:
    case biquadratic_triangle_cell:
    case lagrange_triangle_cell: return 3;
    case quadratic_quad_cell:
    case biquadratic_quad_cell:
    case lagrange_quad_cell: return 4;
    default: return 0;
  }
}

}  // namespace

std::string add_cell(std::span<const VertexId> nodes, std::int64_t type, Dataset& mesh,
                     FaceList& faces) {
  const std::size_t curved = corners_of_curved(type);
  const bool is_quad = type == pixel_cell || type == quad_cell;
  if (nodes.size() < curved || (is_quad && nodes.size() != 4) ||
      (type == triangle_cell && nodes.size() != 3))
    return fmt::format("a cell of type {} cannot have {} nodes", type, nodes.size());
  if (curved > 0) {
    faces.add_element(nodes, curved, mesh);
  } else if (type < empty_cell || type > quad_cell) {
    return fmt::format("cells of type {} are solid or unknown, and are no terrain", type);
  } else if (type == line_cell || type == polyline_cell) {
    for (std::size_t i = 1; i < nodes.size(); ++i)
      mesh.segments.push_back({nodes[i - 1], nodes[i]});
  } else if (type == strip_cell) {
    for (std::size_t i = 2; i < nodes.size(); ++i)
      faces.add(std::array{nodes[i - 2 + i % 2], nodes[i - 1 - i % 2], nodes[i]});
  } else if (type == pixel_cell) {
    faces.add(std::array{nodes[0], nodes[1], nodes[3], nodes[2]});
  } else if (type >= triangle_cell) {
    if (std::string fault = FaceList::fault(std::ssize(nodes)); !fault.empty()) return fault;
    faces.add(nodes);
  }
  return "";
}

}  // namespace tinbench::vtk
