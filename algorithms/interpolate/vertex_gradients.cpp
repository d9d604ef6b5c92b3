#include "algorithms/interpolate/vertex_gradients.hpp"

#include "algorithms/core/facet.hpp"
#include "algorithms/core/predicates.hpp"
#include "algorithms/core/siblings.hpp"
#include "algorithms/core/tuning.hpp"

namespace tinbench {
namespace {

constexpr int large_fan = 24;

/// Over the triangles from that of `first`, counter-clockwise to a wall or all the way round.
Point gradient_in_fan(const Terrain& terrain, HalfedgeId first, bool laplace) {
  const Mesh& mesh = terrain.mesh();
  const Point from = terrain.points()[mesh.origin[first]];
  const double base = terrain.heights()[mesh.origin[first]];
  // The two lanes are a triangle's other corners.
  Pair xx{};
  Pair xy{};
  Pair yy{};
  Pair x_rise{};
  Pair y_rise{};
  PairMask is_sound = ~PairMask{};
  HalfedgeId h = first;
  do {
    const Siblings siblings(h);
    const std::array v{mesh.origin[siblings.next], mesh.origin[siblings.previous]};
    const Point a = terrain.points()[v[0]];
    const Point b = terrain.points()[v[1]];
    const Pair x = Pair{a.x, b.x} - from.x;
    const Pair y = Pair{a.y, b.y} - from.y;
    // From the apex, which may be far nearer to the neighbour than their offsets' rounding.
    const Pair along =
        swapped(x) * Pair{b.x - a.x, a.x - b.x} + swapped(y) * Pair{b.y - a.y, a.y - b.y};
    double area = laplace ? x[0] * y[1] - y[0] * x[1] : 1;
    if (laplace && !(area > 1e-3 * (std::abs(x[0] * y[1]) + std::abs(y[0] * x[1])))) [[unlikely]]
      area = std::abs(precise_cross(from, a, b));
    const Pair weight = (laplace ? along : both(1)) / (area * (x * x + y * y));
    is_sound &= abs(along) < 1e4 * area;
    const Pair rise = Pair{terrain.heights()[v[0]], terrain.heights()[v[1]]} - base;
    xx += weight * x * x;
    xy += weight * x * y;
    yy += weight * y * y;
    x_rise += weight * x * rise;
    y_rise += weight * y * rise;
    const auto back = static_cast<HalfedgeId>(siblings.previous);
    h = terrain.is_wall(back) ? first : mesh.twin[back];
  } while (h != first);
  if (laplace && bits(is_sound) != 3) return gradient_in_fan(terrain, first, false);
  const auto sum = [](Pair lanes) { return lanes[0] + lanes[1]; };
  const double trace = sum(xx) + sum(yy);
  const double determinant = sum(xx) * sum(yy) - sum(xy) * sum(xy);
  if (!(determinant > 1e-6 * trace * trace)) return {no_value, no_value};
  return (1 / determinant) * Point{sum(yy) * sum(x_rise) - sum(xy) * sum(y_rise),
                                   sum(xx) * sum(y_rise) - sum(xy) * sum(x_rise)};
}

}  // namespace

VertexGradients::VertexGradients(const Terrain& terrain, bool remembers)
    : terrain_(terrain),
      known_(remembers && tuning.gradient_cache != 0 ? terrain.points().size() : 0) {}

Point VertexGradients::fit(HalfedgeId corner) const {
  const Mesh& mesh = terrain_.mesh();
  // Starting at the leftmost neighbour makes the rounding the same from any corner.
  HalfedgeId start = corner;
  Pair leftmost = both(Box::infinity);
  HalfedgeId h = corner;
  int steps = 0;
  do {
    if (terrain_.is_wall(h)) return fit_from_wall(h);
    if (++steps == large_fan) [[unlikely]] {
      if (const std::optional<Point> gradient = recall(corner)) return *gradient;
    }
    const HalfedgeId twin = mesh.twin[h];
    const Pair end = load_pair(terrain_.points()[mesh.origin[twin]]);
    const unsigned is_before =
        bits(end < leftmost) >> static_cast<unsigned>(end[0] == leftmost[0]) & 1;
    start += (h - start) * is_before;
    leftmost = std::array{leftmost, end}[is_before];
    h = static_cast<HalfedgeId>(Siblings(twin).next);
  } while (h != corner);
  const Point gradient = gradient_in_fan(terrain_, start, true);
  if (known_.empty()) return gradient;  // Fallback: nothing is remembered.
  Known& known = known_[mesh.origin[corner]];
  known.y.store(gradient.y, std::memory_order_relaxed);
  known.x.store(~std::bit_cast<std::uint64_t>(gradient.x), std::memory_order_release);
  return gradient;
}

/// Each triangle in a query's cavity asks again, which at the hub of a fan would be quadratic.
Point VertexGradients::fit_from_wall(HalfedgeId first) const {
  const auto onward = [&](HalfedgeId h) {
    return terrain_.is_wall(previous(h)) ? first : terrain_.mesh().twin[previous(h)];
  };
  int size = 1;
  for (HalfedgeId h = onward(first); h != first && size < large_fan; h = onward(h)) ++size;
  // Fallback: the fan is small, or nothing is remembered.
  if (size < large_fan || known_.empty()) return gradient_in_fan(terrain_, first, false);
  if (const std::optional<Point> gradient = recall(first)) return *gradient;
  const Point gradient = gradient_in_fan(terrain_, first, false);
  const std::scoped_lock lock(fans_lock_);
  for (HalfedgeId h = first; in_large_fans_.emplace(h, gradient).second;) h = onward(h);
  return gradient;
}

std::optional<Point> VertexGradients::recall(HalfedgeId corner) const {
  const std::shared_lock lock(fans_lock_);
  const auto found = in_large_fans_.find(corner);
  return found != in_large_fans_.end() ? std::optional(found->second) : std::nullopt;
}

}  // namespace tinbench
