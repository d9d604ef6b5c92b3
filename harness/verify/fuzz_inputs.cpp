#include "harness/verify/fuzz_inputs.hpp"

#include <rapidcheck.h>

#include "algorithms/core/hash.hpp"
#include "datasets/synthetic/constrained_inputs.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/synthetic/hard_cases.hpp"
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

/// Scales, shifts, mirrors and now and then rotates the points. Half of the time they stay.
void transform_at_random(std::vector<Point>& points, std::uint64_t key) {
  const auto choose = [&](const auto& options) {
    return options[pick(key = hash(key), options.size())];
  };
  if (choose(std::array{true, false})) return;
  const Point turn = choose(std::array{Point{1, 0}, Point{0, 1}, Point{-1, 0}, Point{0, -1},
                                       Point{3, 4}, portable::direction(unit_interval(key))});
  const double mirror = choose(std::array{1.0, -1.0});
  const double scale = choose(std::array{1.0, 1.0, 1.0, 1.0, 0.1, 1000.0, 1e-9, 1e9});
  const Point shift = choose(
      std::array{Point{0, 0}, Point{0, 0}, Point{0, 0}, Point{-0.5, -0.5}, Point{3.25e7, 5.8e6}});
  for (Point& p : points) {
    const Point moved = scale * (p.x * turn + mirror * p.y * Point{-turn.y, turn.x}) + shift;
    if (is_valid_point(moved)) p = moved;
  }
}

/// Part of a scorecard's case.
Dataset from_scorecard(bool with_segments, std::size_t size, std::uint64_t key) {
  static const std::vector<Dataset> plain = hard_point_sets();
  static const std::vector<Dataset> constrained = hard_constrained_sets();
  const std::vector<Dataset>& cases = with_segments ? constrained : plain;
  Dataset data = cases[pick(key, cases.size())];
  if (!with_segments) keep_random_subset(data, 2 * size, key);
  if (with_segments || key % 2 == 0) shuffle_input(data, key);
  return data;
}

/// One of the generators' distributions, in its own order, sorted, or shuffled.
Dataset from_generator(std::size_t size, std::uint64_t key) {
  Dataset data = generate({&generators()[pick(key, generators().size())], size, key % 1000});
  data.times.clear();
  data.classes.clear();
  if (key % 3 == 0) std::sort(data.points.begin(), data.points.end());
  if (key % 3 == 1) shuffle_input(data, key);
  return data;
}

// The first styles are hard_points(), several times for weight. Those of constrained_styles() are
// last.
constexpr std::size_t hard_styles = 4;
constexpr std::size_t scorecard_style = hard_styles;
constexpr std::size_t generator_style = hard_styles + 1;
constexpr std::size_t point_styles = hard_styles + 2;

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

std::size_t fuzz_style_count(bool with_segments) {
  return point_styles + (with_segments ? constrained_styles().size() : 1);
}

Dataset fuzz_input(bool with_segments, std::size_t style, std::size_t round, std::uint64_t seed) {
  const std::uint64_t key = hash(hash(hash(seed) + style) + round);
  const bool leaps = round % 64 == 63;
  const std::size_t size =
      leaps ? (with_segments ? 300 : 1500) : 6 + round % 32 * (round % 32) / 10;
  const rc::Random random(key);
  Dataset data;
  if (style < hard_styles) {
    data.points = hard_points()(random, static_cast<int>(size) + 6).value();
  } else {
    const std::size_t drawn =
        with_segments ? style - point_styles : pick(key, constrained_styles().size());
    data = style == scorecard_style   ? from_scorecard(with_segments, size, key)
           : style == generator_style ? from_generator(size, key)
                                      : constrained_input(drawn, size, key);
    transform_at_random(data.points, ~key);
  }
  if (!with_segments) data.segments.clear();
  if (with_segments && data.segments.empty())
    data.segments = any_segments(data.points.size())(random, static_cast<int>(size) + 6).value();
  remove_crossing_segments(data);
  data.heights.resize(data.points.size());
  for (std::size_t i = 0; i < data.points.size(); ++i)
    data.heights[i] = unit_interval(hash(i)) - 0.5;
  return {.name = "fuzz",
          .points = std::move(data.points),
          .heights = std::move(data.heights),
          .segments = std::move(data.segments)};
}

}  // namespace tinbench
