#pragma once

#include <optional>
#include <string>
#include <vector>

#include "algorithms/core/point.hpp"
#include "algorithms/core/segment.hpp"

namespace tinbench::reports {

/// An input, a module's answer, and what is wrong with it.
struct Sketch {
  enum class Fault {
    other,
    circle,  ///< `involved` is a triangle, then a point inside its circle.
    bend,    ///< `involved` is three points along the boundary.
  };

  std::string caption;
  std::vector<Point> points;
  std::vector<Segment> segments;
  std::vector<Point> holes;
  std::vector<VertexId> corners;  ///< Three for each triangle. Any may be invalid.
  std::vector<VertexId> involved;
  Fault fault = Fault::other;
  std::vector<VertexId> removed;          ///< Points that are no longer to be vertices.
  std::vector<std::vector<Point>> cells;  ///< The polygons that the module gave.
  std::optional<Point> place;             ///< Where a value is wrong.
  std::string size;                       ///< Of the violation, in words.
  std::vector<Point> right_cell;          ///< What the cell of the first point involved should be.
};

/// An SVG, with the fault drawn in red. A large input is shown around the fault, a very thin one is
/// stretched, and points too close to tell apart are enlarged in insets.
std::string draw_failure(const Sketch& sketch);

}  // namespace tinbench::reports
