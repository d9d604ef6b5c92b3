#pragma once

#include <algorithm>
#include <span>

#include "algorithms/core/hash.hpp"
#include "algorithms/core/mesh.hpp"

namespace tinbench {

struct Site {
  Point point;
  VertexId id;
};

/// The coordinate that a split compares first. The other one breaks ties, so a slightly tilted line
/// separates any two ranges of the order.
enum class Axis : std::uint8_t { x, y };

inline bool precedes(Point a, Point b, Axis axis) {
  return axis == Axis::x ? a < b : transposed(a) < transposed(b);
}

/// Moves the sites whose coordinate is below `pivot` to the front, and returns their number.
inline std::size_t partition_below(std::span<Site> sites, const double Point::*along,
                                   double pivot) {
  std::size_t below = 0;
  for (Site& site : sites) {
    const bool is_below = site.point.*along < pivot;
    std::swap(site, sites[below]);
    below += static_cast<std::size_t>(is_below);
  }
  return below;
}

/// std::nth_element along an axis, with partitions that are free of branches.
inline void split_at(std::span<Site> sites, std::size_t rank, Axis axis) {
  const auto less = [axis](const Site& a, const Site& b) {
    return precedes(a.point, b.point, axis);
  };
  const double Point::*along = axis == Axis::x ? &Point::x : &Point::y;
  for (int round = 0; round < 48 && sites.size() > 3; ++round) {
    const std::uint64_t bits = hash(sites.size() + round);
    const double a = sites[pick(bits, sites.size())].point.*along;
    const double b = sites[pick(bits << 20, sites.size())].point.*along;
    const double c = sites[pick(bits << 32, sites.size())].point.*along;
    const double pivot = std::clamp(c, std::min(a, b), std::max(a, b));
    const std::size_t below = partition_below(sites, along, pivot);
    if (below == rank) return;
    if (below == 0) break;  // Ties, which need the second coordinate.
    sites = rank < below ? sites.first(below) : sites.subspan(below);
    rank -= rank < below ? 0 : below;
  }
  std::ranges::nth_element(sites, sites.begin() + static_cast<std::ptrdiff_t>(rank), less);
}

}  // namespace tinbench
