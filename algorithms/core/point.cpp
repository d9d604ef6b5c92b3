#include "algorithms/core/point.hpp"

#include <array>
#include <charconv>

#include "algorithms/core/errors.hpp"

namespace tinbench {

Box bounding_box(Points points) {
  Box box;
  for (const Point p : points) box.add(p);
  return box;
}

std::string coordinate_fault(double value) {
  if (std::isnan(value)) return "is NaN";
  if (std::isinf(value)) return "is infinite";
  std::array<char, 32> text{};
  std::to_chars(text.data(), text.data() + text.size() - 1, value);
  return "is " + std::string(text.data()) +
         ", outside the exact range (0, or a magnitude from 1e-40 to 1e60)";
}

void check_point_count(std::size_t count) {
  if (count > max_points) {
    throw InputError(std::to_string(count) + " points are more than the limit of " +
                     std::to_string(max_points));
  }
}

void check_points(Points points) {
  check_point_count(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto [x, y] = points[i];
    if (is_valid_point(points[i])) continue;
    throw InputError(
        "point " + std::to_string(i) +
        (is_valid_coordinate(x) ? ": y " + coordinate_fault(y) : ": x " + coordinate_fault(x)));
  }
}

}  // namespace tinbench
