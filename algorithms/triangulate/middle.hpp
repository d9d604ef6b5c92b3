#pragma once

#include <vector>

#include "algorithms/core/hash.hpp"

namespace tinbench {

/// The point nearest the middle of the data, which is taken from medians so that an outlier cannot
/// drag it away. The choice does not depend on the points' order. Requires: there are points.
inline Point middle_point(Points points) {
  // Sample by position, not by index.
  const std::uint64_t stride = std::bit_floor(points.size() / 1024 + 1);
  std::vector<Point> sample;
  for (const Point p : points) {
    if ((hash(p) & (stride - 1)) == 0) sample.push_back(p);
  }
  if (sample.empty()) sample.assign(points.begin(), points.end());
  const auto median = [&](double Point::*along) {
    const auto middle = sample.begin() + std::ssize(sample) / 2;
    std::ranges::nth_element(sample, middle, std::less<>(), along);
    return (*middle).*along;
  };
  const Point centre{median(&Point::x), median(&Point::y)};
  return *std::ranges::min_element(points, [&](Point a, Point b) {
    const double difference = squared_length(a - centre) - squared_length(b - centre);
    return difference != 0 ? difference < 0 : a < b;
  });
}

/// A cheap substitute for an angle: it rises from 0 to 1 as a direction turns once
/// counter-clockwise, from just past -x.
inline double pseudo_angle(Point direction) {
  const double size = std::abs(direction.x) + std::abs(direction.y);
  const double cosine = size > 0 ? direction.x / size : 0;
  return (direction.y >= 0 ? 3 - cosine : 1 + cosine) / 4;
}

}  // namespace tinbench
