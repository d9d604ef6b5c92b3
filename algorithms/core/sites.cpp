#include "algorithms/core/sites.hpp"

#include <bit>
#include <numeric>

#include "algorithms/core/angle_sort.hpp"
#include "algorithms/core/hash.hpp"
#include "algorithms/core/key_sort.hpp"
#include "algorithms/core/predicates.hpp"

namespace tinbench {
namespace {

void shuffle(std::span<VertexId> ids) {
  for (std::size_t i = ids.size(); i > 1; --i) std::swap(ids[i - 1], ids[pick(hash(i), i)]);
}

void sort_by_bins(Points points, std::span<VertexId> ids) {
  constexpr double points_per_bin = 4;
  const Box box = bounding_box(points);
  const double side = std::ceil(std::sqrt(static_cast<double>(ids.size()) / points_per_bin));
  const auto cell = [&](double offset, double extent) {
    return extent > 0 ? std::min(side - 1, std::floor(offset / extent * side)) : 0;
  };
  const auto bin = [&](VertexId id) {
    const double row = cell(points[id].y - box.low.y, box.height());
    const double column = cell(points[id].x - box.low.x, box.width());
    return row * side + (static_cast<int>(row) % 2 == 0 ? column : side - 1 - column);
  };
  sort_by_key(ids, bin, std::less<>());
}

/// Deals a curve-ordered sequence into rounds, last round first. One random member of each group
/// moves up to the round before, which spreads every round evenly. Consumes `curve`.
void deal_rounds(std::span<VertexId> curve, std::span<VertexId> ids) {
  constexpr std::size_t group = round_growth;
  for (bool reverse = false; curve.size() >= group; reverse = !reverse) {
    const std::size_t promoted = curve.size() / group;
    std::size_t out = promoted;
    for (std::size_t g = 0; g < promoted; ++g) {
      const std::size_t chosen = pick(hash(g + promoted), group);
      for (std::size_t i = 0; i + 1 < group; ++i) {
        ids[out++] = curve[g * group + i + (i >= chosen ? 1 : 0)];
      }
      curve[g] = curve[g * group + chosen];
    }
    for (std::size_t i = promoted * group; i < curve.size(); ++i) ids[out++] = curve[i];
    // Each round starts where the one before ended.
    if (reverse) std::ranges::reverse(ids.subspan(promoted, out - promoted));
    curve = curve.first(promoted);
  }
  std::ranges::copy(curve, ids.begin());
}

void copy_points(Points points, Sites& sites) {
  sites.points.reserve(points.size() + 1);
  sites.points.resize(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) sites.points[i] = points[sites.ids[i]];
}

}  // namespace

void SiteOrderer::arrange(Points points, Order order, Sites& sites) {
  Buffer<VertexId>& ids = sites.ids;
  ids.reserve(points.size() + 1);  // Room for a ghost.
  ids.resize(points.size());
  std::iota(ids.begin(), ids.end(), 0);
  switch (order) {
    case Order::input: break;
    case Order::random: shuffle(ids); break;
    case Order::x:
      sort_by_key(
          ids, [&](VertexId id) { return points[id].x; },
          [&](VertexId a, VertexId b) { return points[a].y < points[b].y; });
      break;
    case Order::bins: sort_by_bins(points, ids); break;
    case Order::hilbert: hilbert_.sort(points, ids); break;
    case Order::brio:
      curve_ = ids;
      hilbert_.sort(points, curve_);
      deal_rounds(curve_, ids);
      break;
  }
  copy_points(points, sites);
}

void SiteOrderer::arrange_around(Points points, Point centre, Sites& sites) {
  // A radix sort of the angles, in two digits with about four keys for each point.
  const int bits = std::min(static_cast<int>(std::bit_width(points.size())) / 2 + 1, 16);
  const std::uint32_t mask = (1U << bits) - 1;
  const double quarter = 0.9999 * std::ldexp(1.0, 2 * bits - 2);
  Buffer<std::uint32_t> keys(points.size() + 1);  // These become the ids, with room for a ghost.
  keys.pop_back();
  std::vector<std::uint32_t> lows(mask + 2);
  std::vector<std::uint32_t> highs(mask + 2);
  for (std::size_t i = 0; i < points.size(); ++i) {
    keys[i] = static_cast<std::uint32_t>(quarter * diamond_angle(points[i] - centre));
    ++lows[(keys[i] & mask) + 1];
    ++highs[(keys[i] >> bits) + 1];
  }
  std::partial_sum(lows.begin(), lows.end(), lows.begin());
  std::partial_sum(highs.begin(), highs.end(), highs.begin());
  Buffer<std::array<std::uint32_t, 2>> by_low(points.size());
  for (VertexId i = 0; i < points.size(); ++i) by_low[lows[keys[i] & mask]++] = {keys[i], i};
  curve_.resize(points.size());
  for (const auto [key, id] : by_low) {
    const std::uint32_t place = highs[key >> bits]++;
    keys[place] = key;
    curve_[place] = id;
  }
  // Where the points crowd, many share a key.
  constexpr std::size_t crowd = 8;
  for (std::size_t begin = 0; begin + crowd < keys.size(); ++begin) {
    if (keys[begin] != keys[begin + crowd]) continue;
    std::size_t end = begin + crowd;
    while (end < keys.size() && keys[end] == keys[begin]) ++end;
    hilbert_.sort(points, std::span(curve_).subspan(begin, end - begin));
    begin = end - 1;
  }
  sites.ids = std::move(keys);
  deal_rounds(curve_, sites.ids);
  copy_points(points, sites);
}

Sites ordered_sites(Points points, Order order) {
  Sites sites;
  SiteOrderer().arrange(points, order, sites);
  return sites;
}

void drop_adjacent_repeats(Sites& sites) {
  VertexId kept = 0;
  for (VertexId i = 0; i < sites.size(); ++i) {
    if (kept > 0 && sites.points[i] == sites.points[kept - 1]) {
      sites.ids[kept - 1] = std::min(sites.ids[kept - 1], sites.ids[i]);
    } else {
      sites.points[kept] = sites.points[i];
      sites.ids[kept++] = sites.ids[i];
    }
  }
  sites.points.resize(kept);
  sites.ids.resize(kept);
}

Sites sorted_distinct_sites(Points points) {
  Sites sites = ordered_sites(points, Order::x);
  drop_adjacent_repeats(sites);
  return sites;
}

bool move_triangle_to_front(Sites& sites) {
  Buffer<Point>& points = sites.points;
  VertexId second = 1;
  while (second < sites.size() && points[second] == points[0]) ++second;
  VertexId third = second + 1;
  while (third < sites.size() && orientation(points[0], points[second], points[third]) == 0) {
    ++third;
  }
  if (third >= sites.size()) return false;

  const auto move = [&](VertexId from, VertexId to) {
    std::rotate(points.begin() + to, points.begin() + from, points.begin() + from + 1);
    std::rotate(sites.ids.begin() + to, sites.ids.begin() + from, sites.ids.begin() + from + 1);
  };
  move(second, 1);
  move(third, orientation(points[0], points[1], points[third]) > 0 ? 2 : 1);
  return true;
}

}  // namespace tinbench
