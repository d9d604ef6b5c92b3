#pragma once

// CGAL's exact predicates behind a plain header. The checkers use these and none of ours, so a
// fault in ours cannot hide itself.

#include "algorithms/core/point.hpp"

namespace tinbench::oracle {

/// The orientation of a, b, c: +1 counter-clockwise, -1 clockwise, 0 collinear.
int turn(Point a, Point b, Point c);
/// +1 if d is inside the circle through counter-clockwise a, b, c; -1 outside; 0 on it.
int circle_side(Point a, Point b, Point c, Point d);
/// The sign of |a - b| - |c - d|.
int length_order(Point a, Point b, Point c, Point d);
/// +1 if d is on the side from which a, b, c turn counter-clockwise.
int plane_side(Point3 a, Point3 b, Point3 c, Point3 d);

/// turn() and circle_side() in GMP rationals, with no filter: slow, and plainly right.
int rational_turn(Point a, Point b, Point c);
int rational_circle_side(Point a, Point b, Point c, Point d);

/// The version of CGAL.
std::string cgal_version();

}  // namespace tinbench::oracle
