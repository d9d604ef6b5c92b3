#include "algorithms/triangulate/tiling.hpp"

#include <array>
#include <bit>
#include <cstring>

#include "algorithms/core/predicates.hpp"
#include "algorithms/core/tuning.hpp"

namespace tinbench {

namespace {

/// The number of sorted, distinct points on their convex hull's boundary (Andrew 1979).
std::size_t hull_size(Points sorted) {
  std::size_t size = 0;
  for (const int outward : {-1, 1}) {
    std::vector<Point> chain;
    for (const Point p : sorted) {
      while (chain.size() > 1 && orientation(chain.end()[-2], chain.back(), p) == outward)
        chain.pop_back();
      chain.push_back(p);
    }
    size += chain.size();
  }
  return size;
}

}  // namespace

Tiling::Tiling(Points points, std::size_t tile_size) {
  constexpr std::size_t max_tiles = 8192;
  constexpr std::size_t samples_per_tile = 24;
  const std::size_t wanted = (points.size() - 1) / std::max<std::size_t>(tile_size, 1) + 1;
  cuts_.assign(std::min(std::bit_ceil(wanted), max_tiles), Box::infinity);
  axes_.assign(cuts_.size(), 0);
  if (tile_count() == 1) return;

  std::vector<Point> sample;
  for (std::size_t i = 0; i < samples_per_tile * tile_count(); ++i) {
    const Point p = points[pick(hash(i), points.size())];
    if (is_valid_point(p)) sample.push_back(p);
  }
  std::sort(sample.begin(), sample.end());
  sample.erase(std::unique(sample.begin(), sample.end()), sample.end());
  // Along one convex curve every seam would redo most triangles, so such points stay together.
  if (const std::size_t hull = hull_size(sample);
      2 * hull > sample.size() && tile_size >= tuning.curve_tile) {
    if (hull >= sample.size()) {  // Fallback: some points are off the curve.
      centre_ = Point{0, 0};
      for (const Point p : sample)
        centre_ = *centre_ + (1 / static_cast<double>(sample.size())) * p;
    }
    cuts_.resize(1);
    axes_.resize(1);
  }
  cut(1, sample);
}

void Tiling::cut(std::size_t node, std::span<Point> sample) {
  if (node >= tile_count()) return;
  const Box box = bounding_box(sample);
  const bool wide = box.width() >= box.height();
  for (const bool across_x : {wide, !wide}) {
    if (sample.size() < 4) break;
    const auto along = across_x ? &Point::x : &Point::y;
    const auto middle = sample.begin() + std::ssize(sample) / 2;
    std::ranges::nth_element(sample, middle, std::less<>(), along);
    const double position = (*middle).*along;
    const auto below = static_cast<std::size_t>(
        std::partition(sample.begin(), middle, [&](Point p) { return p.*along < position; }) -
        sample.begin());
    if (below < 2) continue;  // Fallback: the points share this coordinate.
    cuts_[node] = position;
    axes_[node] = across_x ? 0 : 1;
    cut(2 * node, sample.first(below));
    cut(2 * node + 1, sample.subspan(below));
    return;
  }
  // No cut leaves two points on each side: the infinite cut sends all to the first child.
}

void Tiling::classify(Points points, std::uint16_t* tiles) const {
  // Several descents at a time, since each is one long chain of dependent loads.
  constexpr std::size_t lanes = 8;
  const auto descend = [&](const Point& p, std::size_t node) {
    double along = 0;
    std::memcpy(&along, reinterpret_cast<const char*>(&p) + sizeof(double) * axes_[node],
                sizeof along);
    return 2 * node + static_cast<std::size_t>(along >= cuts_[node]);
  };
  std::size_t i = 0;
  for (; i + lanes <= points.size(); i += lanes) {
    std::array<std::size_t, lanes> nodes{};
    nodes.fill(1);
    for (std::size_t level = 1; level < tile_count(); level *= 2) {
      for (std::size_t k = 0; k < lanes; ++k) nodes[k] = descend(points[i + k], nodes[k]);
    }
    for (std::size_t k = 0; k < lanes; ++k) {
      tiles[i + k] = static_cast<std::uint16_t>(nodes[k] - tile_count());
    }
  }
  for (; i < points.size(); ++i) {
    std::size_t node = 1;
    while (node < tile_count()) node = descend(points[i], node);
    tiles[i] = static_cast<std::uint16_t>(node - tile_count());
  }
}

}  // namespace tinbench
