#pragma once

#include "algorithms/core/median_split.hpp"

namespace tinbench {

/// A rectangle around sites, turned to lie along them.
class OrientedBox {
 public:
  OrientedBox() = default;
  /// It takes the direction between the first and last sites along `axis`.
  OrientedBox(std::span<const Site> sites, Axis axis) {
    if (sites.empty()) return;
    const auto [first, last] = std::ranges::minmax(
        sites, {}, [&](const Site& site) { return axis == Axis::x ? site.point.x : site.point.y; });
    origin_ = first.point;
    const Point chord = last.point - origin_;
    if (chord != Point{0, 0}) along_ = (1 / std::hypot(chord.x, chord.y)) * chord;
    for (const Site& site : sites) box_.add(turned(site.point));
  }

  /// Never more than the rounded squared distance to any of its sites.
  [[nodiscard]] double squared_distance(Point p) const {
    if (box_.low.x > box_.high.x) return Box::infinity;
    const Point q = turned(p);
    const double slack = 1e-14 * (std::abs(q.x) + std::abs(q.y) + box_.width() + box_.height());
    return squared_length({std::max(std::max(box_.low.x - q.x, q.x - box_.high.x) - slack, 0.0),
                           std::max(std::max(box_.low.y - q.y, q.y - box_.high.y) - slack, 0.0)});
  }

 private:
  [[nodiscard]] Point turned(Point p) const {
    return {dot(along_, p - origin_), cross(along_, p - origin_)};
  }

  Point origin_{0, 0};
  Point along_{1, 0};
  Box box_;
};

}  // namespace tinbench
