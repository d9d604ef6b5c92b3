#include "harness/families/common/cases.hpp"

#include <fmt/core.h>
#include "algorithms/core/hash.hpp"
#include "datasets/synthetic/constrained_inputs.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/synthetic/hard_cases.hpp"
#include "datasets/synthetic/portable_math.hpp"

namespace tinbench {
namespace {

double nudged(double value, int ulps) {
  for (int i = 0; i < std::abs(ulps) && value != 0; ++i)
    value = std::nextafter(value, ulps * HUGE_VAL);
  return value;
}

Point shaped(int shape, int a, int b, const std::vector<Point>& earlier) {
  const double u = static_cast<double>(a) / hard_number_range;
  const double v = static_cast<double>(b) / hard_number_range;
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

Dataset in_hard_shape(std::size_t size, std::uint64_t key) {
  const auto below = [&](std::size_t end) { return pick(key = hash(key), end); };
  std::vector<std::pair<int, int>> numbers(below(size + 7));
  for (auto& [a, b] : numbers) {
    a = static_cast<int>(below(hard_number_range));
    b = static_cast<int>(below(hard_number_range));
  }
  const auto shape = static_cast<int>(below(hard_shapes));
  const double scale = std::array{1.0, 1.0, 1.0, 0.1, 1e-9, 1e9}[below(6)];
  const Point shift =
      std::array<Point, 5>{{{0, 0}, {0, 0}, {0, 0}, {-0.5, -0.5}, {3.25e7, 5.8e6}}}[below(5)];
  return {.points = hard_shape(shape, numbers, scale, shift)};
}

void add_random_segments(Dataset& data, std::size_t most, std::uint64_t key) {
  const std::size_t count = data.points.size();
  for (std::size_t i = pick(hash(~key), most + 1); i > 0 && count > 0; --i)
    data.segments.push_back({pick(hash(key + 2 * i), count), pick(hash(key + 2 * i + 1), count)});
}

// The first styles are the hard shapes, several times for weight. Those of constrained_styles() are
// last.
constexpr std::size_t hard_styles = 4;
constexpr std::size_t scorecard_style = hard_styles;
constexpr std::size_t generator_style = hard_styles + 1;
constexpr std::size_t point_styles = hard_styles + 2;

Dataset in_style(const FuzzDraw& draw, bool with_segments) {
  const auto [style, size, key, is_uneven] = draw;
  if (is_uneven)
    return generate(parse_generator(fmt::format("uneven:{}:{}", size, key >> 33)).value());
  if (style < hard_styles) return in_hard_shape(size, key);
  const std::size_t drawn =
      with_segments ? style - point_styles : pick(key, constrained_styles().size());
  Dataset data = style == scorecard_style   ? from_scorecard(with_segments, size, key)
                 : style == generator_style ? from_generator(size, key)
                                            : constrained_input(drawn, size, key);
  transform_at_random(data.points, ~key);
  return data;
}

void give_random_heights(Dataset& data) {
  data.heights.resize(data.points.size());
  for (std::size_t i = 0; i < data.points.size(); ++i)
    data.heights[i] = unit_interval(hash(i)) - 0.5;
}

Problem as_case(Problem blank, Dataset data) {
  copy_arrays(data, blank);
  blank.name = data.name;
  blank.notes = data.notes;
  return blank;
}

Cases cases_of(const Problem& blank, Heights heights, bool with_segments) {
  const auto hard = [=] {
    std::vector<Problem> all;
    for (Dataset& data : with_segments ? hard_constrained_sets() : hard_point_sets()) {
      if (heights == Heights::random) give_random_heights(data);
      all.push_back(as_case(blank, std::move(data)));
    }
    return all;
  };
  const auto fuzz_input = [=](const FuzzDraw& draw) {
    // With segments, the judge's work grows faster than the points.
    const std::size_t size =
        with_segments && !draw.is_uneven ? std::min<std::size_t>(draw.size, 300) : draw.size;
    Dataset data = in_style({draw.style, size, draw.key, draw.is_uneven}, with_segments);
    if (!with_segments) data.segments.clear();
    if (data.segments.empty() && (with_segments || (draw.is_uneven && blank.array("segments"))))
      add_random_segments(data, std::min<std::size_t>(size / 4 + 1, 100), draw.key);
    remove_crossing_segments(data);
    if (!draw.is_uneven || draw.key % 2 == 0) give_random_heights(data);
    return as_case(blank, {.name = "fuzz",
                           .points = data.points,
                           .heights = data.heights,
                           .segments = data.segments});
  };
  return {hard, point_styles + (with_segments ? constrained_styles().size() : 1), fuzz_input};
}

}  // namespace

std::vector<std::pair<int, int>> hard_numbers(Dice& dice, std::size_t count) {
  std::vector<std::pair<int, int>> numbers(count);
  for (auto& [a, b] : numbers) {
    a = dice.below(hard_number_range);
    b = dice.below(hard_number_range);
  }
  return numbers;
}

std::vector<Point> hard_shape(int shape, const std::vector<std::pair<int, int>>& numbers,
                              double scale, Point shift) {
  std::vector<Point> points;
  points.reserve(numbers.size());
  for (const auto& [a, b] : numbers) points.push_back(shaped(shape, a, b, points));
  for (Point& p : points) p = scale * p + shift;
  std::erase_if(points, [](Point p) { return !is_valid_point(p); });
  return points;
}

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

Cases point_cases(const Problem& blank, Heights heights) { return cases_of(blank, heights, false); }

Cases distinct_point_cases(const Problem& blank, Heights heights) {
  Cases cases = point_cases(blank, heights);
  cases.complete = merge_repeats;
  return cases;
}

Cases segment_cases(const Problem& blank) { return cases_of(blank, Heights::as_made, true); }

}  // namespace tinbench
