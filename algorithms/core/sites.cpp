#include "algorithms/core/sites.hpp"

#include <numeric>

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
  constexpr std::size_t group = 8;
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
  sites.points.reserve(points.size() + 1);
  sites.points.resize(points.size());
  for (std::size_t i = 0; i < ids.size(); ++i) sites.points[i] = points[ids[i]];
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
