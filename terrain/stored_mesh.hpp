#pragma once
// A mesh from a file as a terrain: its faces, boundary, holes and walls stay as they are.

#include "algorithms/edit/tin.hpp"
#include "datasets/dataset.hpp"

namespace tinbench::terrain {

/// Turns the faces counter-clockwise, joins them, and drops those with no area in plan. Throws
/// InputError if they overlap in plan.
void adopt_stored_mesh(Dataset& mesh);

/// Adds as segments the legs of the shapes that join two vertices.
void shapes_to_edges(Dataset& mesh);

/// Splits the faces that the shapes cross. A line with heights raises or lowers the surface along
/// it, and one without leaves it as it is. Requires: the faces have twins.
void cut_lines_into(Dataset& mesh, const SegmentOptions& options);

/// Keeps the marked faces, with their attributes and segments. Requires: the faces have twins.
void keep_faces(Dataset& mesh, const std::vector<bool>& kept);

/// Whether a triangle of raster cells' centres joins only neighbouring cells.
inline bool is_within_cells(Point a, Point b, Point c, Point cell_span) {
  return std::max({a.x, b.x, c.x}) - std::min({a.x, b.x, c.x}) < 1.5 * cell_span.x &&
         std::max({a.y, b.y, c.y}) - std::min({a.y, b.y, c.y}) < 1.5 * cell_span.y;
}
std::vector<bool> within_cells(const Mesh& mesh, Points centres, Point cell_span);

}  // namespace tinbench::terrain
