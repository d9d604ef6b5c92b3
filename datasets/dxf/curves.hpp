#pragma once
// The geometry of DXF entities: their coordinate systems, and their curves as chords.

#include <array>

#include "datasets/dxf/entities.hpp"

namespace tinbench::dxf {

/// An affine map of space.
struct Placement {
  std::array<Point3, 3> axes{Point3{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  Point3 origin{0, 0, 0};

  [[nodiscard]] Point3 operator()(Point3 p) const;
  /// The map that applies `inner` first.
  [[nodiscard]] Placement after(const Placement& inner) const;
};

/// From a planar entity's own coordinates to those around it, by the arbitrary axis algorithm.
Placement object_system(const Entity& entity);

/// From the coordinates of a block with this base point to those around its INSERT.
Placement insertion(const Entity& insert, Point3 base);

/// The vertices of a LINE, LWPOLYLINE, POLYLINE, ARC, CIRCLE, ELLIPSE or SPLINE; a closed one ends
/// where it starts. A chord turns through a degree or, to stay within 0.001, down to a quarter.
/// Empty for any other entity, and for a spline that is not well formed.
std::vector<Point3> trace(const Entity& entity);

}  // namespace tinbench::dxf
