#include "datasets/synthetic/uneven.hpp"

#include <array>

#include "algorithms/core/hash.hpp"
#include "datasets/synthetic/portable_math.hpp"

namespace tinbench {
namespace {

enum class Layout { ground, patch, lines, rings, corridor, fan, lattice, count };

/// A point of a shape within about the unit disc. `shape` has the numbers that all its points
/// share, and `place` is the point's number among the `count` of the shape.
Point in_layout(Layout layout, const Draw& shape, const Draw& own, std::uint64_t place,
                std::uint64_t count) {
  const double u = own.uniform(1);
  const double v = own.uniform(2);
  const double repeats = std::floor(2 + 10 * shape.uniform(6));
  switch (layout) {
    case Layout::lines:
      return {2 * u - 1, 2 * std::floor(v * repeats) / repeats - 1 +
                             (shape.uniform(7) < 0.5 ? 0 : 1e-3 * own.uniform(3))};
    case Layout::rings: return (std::floor(v * repeats) + 1) / repeats * portable::direction(u);
    case Layout::corridor: return {2 * u - 1, 0.3 * portable::sin_turns(u) + 0.01 * v};
    case Layout::fan:
      return place == 0 ? Point{0, 0} : portable::direction((0.1 + 0.9 * shape.uniform(7)) * u);
    case Layout::lattice: {
      const auto side = static_cast<std::uint64_t>(std::sqrt(count)) + 1;
      // A band of columns and one of rows are left out.
      const auto spread = [&](std::uint64_t i, double gap) {
        return static_cast<double>(
            i < side / 3 ? i : i + static_cast<std::uint64_t>(gap * static_cast<double>(side)));
      };
      return std::ldexp(2, -std::ilogb(static_cast<double>(2 * side))) *
                 Point{spread(place % side, shape.uniform(7)),
                       spread(place / side, shape.uniform(8) / 4)} -
             Point{1, 1};
    }
    default: return {2 * u - 1, 2 * v - 1};
  }
}

}  // namespace

Point3 uneven_point(const Draw& draw) {
  const Draw whole{0, 0, hash(~draw.seed)};
  const auto choose = [](double u, const auto& options) {
    return options[static_cast<std::size_t>(u * options.size())];
  };
  const std::uint64_t parts = 1 + static_cast<std::uint64_t>(4 * whole.uniform(0));
  // The first shape spans everything, with few of the points unless it is alone.
  const std::uint64_t first =
      parts == 1 ? draw.count
                 : 3 + draw.count / choose(whole.uniform(1), std::array{3U, 20U, 200U});
  const std::uint64_t part = draw.index < first ? 0 : 1 + (draw.index - first) % (parts - 1);
  const Draw shape{1 + part, 0, whole.seed};
  const auto layout = part == 0 && parts > 1 && shape.uniform(9) < 0.6
                          ? Layout::ground
                          : static_cast<Layout>(shape.uniform(0) * static_cast<int>(Layout::count));
  Point p = part == 0 ? in_layout(layout, shape, draw, draw.index, first)
                      : in_layout(layout, shape, draw, (draw.index - first) / (parts - 1),
                                  (draw.count - first) / (parts - 1));
  const Point turn = shape.uniform(1) < 0.5 ? Point{1, 0} : portable::direction(shape.uniform(2));
  p = p.x * turn + p.y * Point{-turn.y, turn.x};
  if (part > 0) {
    const int halvings = (layout <= Layout::patch ? 3 : 1) + static_cast<int>(5 * shape.uniform(3));
    p = std::ldexp(1, -halvings) * p + Point{shape.uniform(4) - 0.5, shape.uniform(5) - 0.5};
  }
  const double height = 100 + 20 * portable::sin_turns(0.7 * p.x) +
                        15 * portable::sin_turns(1.1 * p.y + 0.3 * p.x) + p.x;
  const double scale = choose(whole.uniform(2), std::array{1.0, 512.0, 1000.0, 1000.0, 1e-3, 3e5});
  if (whole.uniform(3) < 0.3) p = 1e-5 * Point{std::round(1e5 * p.x), std::round(1e5 * p.y)};
  p = scale * p + scale * choose(whole.uniform(4),
                                 std::array<Point, 4>{{{0, 0}, {1, 1}, {500, 4100}, {-3e5, 7e4}}});
  return is_valid_point(p) ? Point3{p.x, p.y, height} : Point3{0, 0, height};
}

}  // namespace tinbench
