#pragma once
// Measurements in GMP rationals. They are slow, and meant for a mesh's few exceptions.

#include <array>
#include <map>
#include "algorithms/core/point.hpp"

namespace tinbench::oracle {

/// The least distance that one of four points must move to lie on the circle through the others.
double distance_from_cocircular(Point a, Point b, Point c, Point d);

/// Whether the circle through a, b and c meets the line through `from` and `to`, exactly.
/// Requires: a, b and c are not collinear.
bool circle_meets_line(Point a, Point b, Point c, Point from, Point to);

// These are exact, and then rounded.

/// The centre of the circle through a, b and c, relative to a. Requires: they are not collinear.
Point circumcentre_from(Point a, Point b, Point c);

std::array<double, 3> barycentric_weights(const std::array<Point, 3>& corners, Point p);

/// Sibson's coordinates of p; none if it is on a vertex or on the hull. `cavity` has the triangles
/// whose circles contain it, counter-clockwise.
std::map<Point, double> sibson_weights(std::span<const std::array<Point, 3>> cavity, Point p);

}  // namespace tinbench::oracle
