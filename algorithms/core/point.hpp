#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <string>

namespace tinbench {

/// A position in the plane. Heights travel in a parallel array.
struct Point {
  double x;
  double y;

  friend bool operator==(Point a, Point b) { return a.x == b.x && a.y == b.y; }
  /// Lexicographic: by x, then by y.
  friend bool operator<(Point a, Point b) { return a.x < b.x || (a.x == b.x && a.y < b.y); }
  friend Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
  friend Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
  friend Point operator*(double factor, Point a) { return {factor * a.x, factor * a.y}; }
};

using Points = std::span<const Point>;

struct Point3 {
  double x;
  double y;
  double z;

  friend bool operator==(Point3 a, Point3 b) { return a.x == b.x && a.y == b.y && a.z == b.z; }
};

inline double cross(Point a, Point b) { return a.x * b.y - a.y * b.x; }
inline double dot(Point a, Point b) { return a.x * b.x + a.y * b.y; }
inline double squared_length(Point a) { return dot(a, a); }
inline Point transposed(Point a) { return {a.y, a.x}; }

/// From p to the nearest point between a and b, in floating point. Requires: a != b.
inline double squared_distance_to_segment(Point p, Point a, Point b) {
  const Point along = b - a;
  const double share = std::clamp(dot(p - a, along) / squared_length(along), 0.0, 1.0);
  return squared_length(p - a - share * along);
}

/// An axis-parallel rectangle; empty until a point is added.
struct Box {
  static constexpr double infinity = std::numeric_limits<double>::infinity();
  Point low{infinity, infinity};
  Point high{-infinity, -infinity};

  void add(Point p) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y)};
  }
  /// Whether p lies in the box or on its boundary.
  [[nodiscard]] bool holds(Point p) const {
    return p.x >= low.x && p.x <= high.x && p.y >= low.y && p.y <= high.y;
  }
  [[nodiscard]] bool meets(const Box& other) const {
    return other.high.x >= low.x && other.low.x <= high.x && other.high.y >= low.y &&
           other.low.y <= high.y;
  }
  [[nodiscard]] Box grown(double margin) const {
    return {low - Point{margin, margin}, high + Point{margin, margin}};
  }
  [[nodiscard]] double width() const { return high.x - low.x; }
  [[nodiscard]] double height() const { return high.y - low.y; }
  [[nodiscard]] Point centre() const { return {low.x + width() / 2, low.y + height() / 2}; }
};

Box bounding_box(Points points);

/// The predicates are exact for 0 and for magnitudes in this range, where no product of four
/// coordinate differences overflows or underflows.
inline constexpr double min_coordinate = 1e-40;
inline constexpr double max_coordinate = 1e60;

/// The most points whose half-edges fit 32-bit indices, with room to spare.
inline constexpr std::size_t max_points = 500'000'000;

inline bool is_valid_coordinate(double value) {
  const double size = std::abs(value);
  return size <= max_coordinate && (size >= min_coordinate || size == 0);
}

inline bool is_valid_point(Point p) { return is_valid_coordinate(p.x) && is_valid_coordinate(p.y); }

/// Why a coordinate is refused, such as "is NaN". Requires: !is_valid_coordinate(value).
std::string coordinate_fault(double value);

/// Throws InputError if there are more than max_points.
void check_point_count(std::size_t count);

/// Throws InputError naming the first point outside the exact range. Every module calls it.
void check_points(Points points);

}  // namespace tinbench
