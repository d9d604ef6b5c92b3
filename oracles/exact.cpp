#include "oracles/exact.hpp"

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Gmpq.h>

namespace tinbench::oracle {
namespace {

using Kernel = CGAL::Epick;
using Rational = CGAL::Gmpq;

Kernel::Point_2 convert(Point p) { return {p.x, p.y}; }
Kernel::Point_3 convert(Point3 p) { return {p.x, p.y, p.z}; }
Rational gap(double a, double b) { return Rational(a) - Rational(b); }

Rational rational_cross(Point a, Point b, Point origin) {
  return gap(a.x, origin.x) * gap(b.y, origin.y) - gap(a.y, origin.y) * gap(b.x, origin.x);
}

Rational rational_lift(Point a, Point origin) {
  return CGAL::square(gap(a.x, origin.x)) + CGAL::square(gap(a.y, origin.y));
}

}  // namespace

int turn(Point a, Point b, Point c) {
  return CGAL::orientation(convert(a), convert(b), convert(c));
}

int circle_side(Point a, Point b, Point c, Point d) {
  return CGAL::side_of_oriented_circle(convert(a), convert(b), convert(c), convert(d));
}

int length_order(Point a, Point b, Point c, Point d) {
  return Kernel::Compare_distance_2()(convert(a), convert(b), convert(c), convert(d));
}

int plane_side(Point3 a, Point3 b, Point3 c, Point3 d) {
  return CGAL::orientation(convert(a), convert(b), convert(c), convert(d));
}

int rational_turn(Point a, Point b, Point c) { return rational_cross(a, b, c).sign(); }

int rational_circle_side(Point a, Point b, Point c, Point d) {
  return (rational_lift(a, d) * rational_cross(b, c, d) +
          rational_lift(b, d) * rational_cross(c, a, d) +
          rational_lift(c, d) * rational_cross(a, b, d))
      .sign();
}

std::string cgal_version() { return CGAL_VERSION_STR; }

}  // namespace tinbench::oracle
