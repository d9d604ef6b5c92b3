#include "harness/verify/fuzz_inputs.hpp"

#include <rapidcheck.h>

#include "datasets/synthetic/portable_math.hpp"

namespace tinbench {
namespace {

constexpr int range = 1 << 16;

rc::Gen<int> below(int end) { return rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, end)); }

double nudged(double value, int ulps) {
  for (int i = 0; i < std::abs(ulps) && value != 0; ++i)
    value = std::nextafter(value, ulps * HUGE_VAL);
  return value;
}

Point shaped(int shape, int a, int b, const std::vector<Point>& earlier) {
  const double u = static_cast<double>(a) / range;
  const double v = static_cast<double>(b) / range;
  switch (shape) {
    case 0: return {1.0 * (a % 5), 1.0 * (b % 5)};
    case 1: return {1.0 * (a % 16), 1.0 * (b % 16)};
    case 2:
      return b % 16 == 1 ? Point{u, v} : Point{0.1 + 0.7 * u, nudged(0.3 + 0.9 * u, b % 3 - 1)};
    case 3: return (b % 16 == 1 ? v : 1) * portable::direction(u);
    case 4: return {u, 1e-9 * v};
    case 5: return (a % 7) * portable::direction(0.047) + (b % 7) * portable::direction(0.297);
    case 6: return std::ldexp(1, -(b % 40)) * portable::direction(u);
    case 7:
      if (!earlier.empty() && a % 3 == 1) {
        const Point p = earlier[b % earlier.size()];
        return {nudged(p.x, a % 5 - 2), nudged(p.y, a % 7 - 3)};
      }
      [[fallthrough]];
    default: return {u, v};
  }
}

std::vector<Point> build(int shape, const std::vector<std::pair<int, int>>& numbers, double scale,
                         Point shift) {
  std::vector<Point> points;
  points.reserve(numbers.size());
  for (const auto& [a, b] : numbers) points.push_back(shaped(shape, a, b, points));
  for (Point& p : points) p = scale * p + shift;
  std::erase_if(points, [](Point p) { return !is_valid_point(p); });
  return points;
}

}  // namespace

rc::Gen<std::vector<Point>> hard_points() {
  return rc::gen::apply(build, below(9),
                        rc::gen::container<std::vector<std::pair<int, int>>>(
                            rc::gen::pair(below(range), below(range))),
                        rc::gen::element(1.0, 1.0, 1.0, 0.1, 1e-9, 1e9),
                        rc::gen::element(Point{0, 0}, Point{0, 0}, Point{0, 0}, Point{-0.5, -0.5},
                                         Point{3.25e7, 5.8e6}));
}

rc::Gen<std::vector<Segment>> any_segments(std::size_t count) {
  if (count == 0) return rc::gen::just(std::vector<Segment>());
  const auto index = rc::gen::cast<VertexId>(below(static_cast<int>(count)));
  return rc::gen::scale(0.25, rc::gen::container<std::vector<Segment>>(rc::gen::apply(
                                  [](VertexId a, VertexId b) {
                                    return Segment{a, b};
                                  },
                                  index, index)));
}

}  // namespace tinbench
