#include "datasets/synthetic/hard_cases.hpp"

#include <fmt/core.h>

#include "datasets/synthetic/constrained_inputs.hpp"
#include "datasets/synthetic/generators.hpp"
#include "datasets/synthetic/portable_math.hpp"

namespace tinbench {
namespace {

using List = std::vector<Point>;

/// point(i, u, v) for i below count, with u and v random in [0, 1).
template <class Make>
List sequence(int count, const Make& point) {
  List points;
  for (int i = 0; i < count; ++i) {
    const Draw draw{static_cast<std::uint64_t>(i), 0, static_cast<std::uint64_t>(count)};
    points.push_back(point(i, draw.uniform(0), draw.uniform(1)));
  }
  return points;
}

/// Column by column.
List lattice(Point origin, Point across, Point up, int columns, int rows) {
  List points;
  for (int column = 0; column < columns; ++column) {
    for (int row = 0; row < rows; ++row) points.push_back(origin + (column * across + row * up));
  }
  return points;
}

List operator+(List a, const List& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

List scaled(List points, double factor) {
  for (Point& p : points) p = factor * p;
  return points;
}

List generated(std::string_view spec) { return generate(*parse_generator(spec)).points; }

List exact_circle() {
  constexpr double radius = 5525;  // 5 * 5 * 13 * 17: it passes 180 integer points.
  List points;
  for (int x = -5525; x <= 5525; ++x) {
    const double y = std::sqrt(radius * radius - x * x);
    if (y != std::round(y)) continue;
    points.push_back({1.0 * x, y});
    if (y > 0) points.push_back({1.0 * x, -y});
  }
  return points;
}

List corridor() {
  List points = lattice({0, -400}, {10, 0}, {0, 10}, 200, 80);
  std::erase_if(points,
                [](Point p) { return std::abs(p.y - 300 * portable::sin_turns(p.x / 900)) > 30; });
  return points;
}

Dataset named(std::string name, std::string why, List points, std::vector<Segment> segments = {}) {
  Dataset data{std::move(name), std::move(points)};
  data.heights.resize(data.points.size());
  data.segments = std::move(segments);
  data.notes = {std::move(why)};
  return data;
}

}  // namespace

std::vector<Dataset> hard_point_sets() {
  using portable::direction;
  constexpr double ulp = 0x1p-53;  // Of numbers from 0.5 to 1.
  const List square{{0, 0}, {1, 0}, {1, 1}, {0, 1}};
  const List random = generated("uniform:300");
  const List close = generated("uniform:40") + sequence(40, [&](int i, double, double) {
                       return random[i] + Point{ulp * (i % 3), ulp};
                     });
  const Point tilt = direction(0.047);
  return {
      named("random", "nothing: a baseline", random),
      named("two-points", "too few for a triangle", {{0, 0}, {1, 1}}),
      named("one-position", "one point, repeated", List(5, {3, 4})),
      named("obtuse-triangle", "its circle is far larger than the data",
            {{0, 0}, {100, 0}, {50, 0.01}}),
      named("ulp-triangle", "two ulps wide, far from the origin",
            {{0x1p23, 0x1p22}, {0x1p23 + 0x1p-28, 0x1p22}, {0x1p23, 0x1p22 + 0x1p-29}}),
      named("flat-and-repeated", "one flat triangle and a repeated point",
            {{0, 0}, {1, 0}, {1, 1e-9}, {0, 0}}),
      named("collinear-horizontal", "no triangles, though an area can round to non-zero",
            lattice({0.1, 0.7}, {0.3, 0}, {}, 10, 1)),
      named("collinear-sloping", "exactly on a sloping line", generated("line:50")),
      named("line-then-apex", "only the last point allows a triangle",
            lattice({0, 0}, {1, 0}, {}, 200, 1) + List{{100, 5}}),
      named("vertical-runs", "columns of collinear points", lattice({0, 0}, {7, 3}, {0, 2}, 3, 5)),
      named(
          "rows-with-repeats", "collinear rows, each point twice",
          lattice({0, 0}, {0.5, 0}, {0.1, 4}, 12, 3) + lattice({0, 0}, {0.5, 0}, {0.1, 4}, 12, 3)),
      named("rounded-line", "straight only to within rounding, and one point off it",
            lattice({-5.3, 0.7}, {0.1, 0.3}, {}, 30, 1) + List{{0, 0}}),
      named("sloping-runs", "evenly spaced runs, straight only to within rounding",
            lattice({-51.3, 7.1}, {0.7, 0.9}, {-3.3, 1.1}, 12, 3)),
      named("straight-hull-side", "a finite super-triangle loses a hull edge",
            sequence(30,
                     [](int, double u, double v) {
                       return Point{u, 1e-7 * v};
                     }) +
                List{{0.3, 1}, {0.6, 0.5}}),
      named("far-thin-hull", "a nearly straight track in projected metres",
            sequence(12,
                     [](int i, double, double v) {
                       return Point{584000 + 17.3 * i, 7549000 + 5.9 * i + 1e-4 * v};
                     })),
      named("tall-strip", "2 wide and 500 tall",
            sequence(8,
                     [](int i, double u, double) {
                       return Point{std::round(2 * u), 71.0 * i};
                     })),
      named("degree-sliver", "longitudes and latitudes 2e-10 apart",
            sequence(8,
                     [](int, double u, double v) {
                       return Point{113.5, 22.8} + 2e-10 * Point{9 * u, 3 * v};
                     }) +
                List{{113.51, 22.81}}),
      named("hull-slivers", "within rounding of the hull's sides",
            sequence(24,
                     [](int i, double u, double) {
                       const List corners{{0.1, 0.2}, {9.7, 1.3}, {4.3, 8.9}};
                       return corners[i % 3] +
                              (i < 3 ? 0 : u) * (corners[(i + 1) % 3] - corners[i % 3]);
                     })),
      named(
          "on-diagonals", "on or within rounding of a square's diagonals",
          square +
              sequence(
                  16,
                  [](int i, double, double) {
                    return Point{(i + 1) / 17.0, i % 2 == 0 ? (i + 1) / 17.0 : 1 - (i + 1) / 17.0};
                  })),
      named("exact-circle", "every triangulation is Delaunay", exact_circle()),
      named("rounded-circle", "rounded onto one circle",
            sequence(17, [](int i, double, double) { return direction(i / 17.0); })),
      named("near-cocircular-quad", "four points, nearly cocircular, far out",
            sequence(4,
                     [](int, double u, double) {
                       return Point{6.6e5, 5.3e6} + 3 * direction(u);
                     })),
      named("parabola", "in convex position, with long thin triangles", generated("parabola:200")),
      named("unit-grid", "every cell is a tie", lattice({0, 0}, {1, 0}, {0, 1}, 12, 12)),
      named("far-grid", "a decimal grid far from the origin",
            lattice({193600.1, 469400.3}, {0.3, 0}, {0, 0.3}, 6, 5)),
      named("decimal-frame", "three sides of a grid, off in the last digits",
            lattice({18.68, 100.1}, {0.1, 0}, {0, 0.9}, 6, 2) +
                lattice({18.68, 100.1}, {0, 0.3}, {}, 4, 1)),
      named("strip-grid", "8 x 400 ties, slow in the given order",
            lattice({0, 0}, {1e-5, 0}, {0, 1e-5}, 8, 400)),
      named("tilted-grid", "every cell nearly a tie, every side nearly straight",
            lattice({0, 0}, tilt, {-tilt.y, tilt.x}, 30, 30)),
      named("road-corridor", "a winding band: most of the hull is empty", corridor()),
      named("integer-outline", "an outline on integers, with ties and repeats",
            sequence(900,
                     [](int i, double u, double) {
                       const Point p = (120 + 25 * portable::sin_turns(i / 180.0) + 2 * u) *
                                       direction(i / 900.0);
                       return Point{std::round(p.x), std::round(p.y)};
                     })),
      named("concentric-rings", "equal distances from the middle stall a sweep",
            sequence(2400,
                     [](int i, double, double) {
                       return (1 + i % 20) * direction(std::floor(i / 20.0) / 120);
                     }) +
                List{{0, 0}}),
      named("repeated-points", "a third of the points are repeats",
            random + generated("uniform:150")),
      named("near-duplicates", "pairs a few ulps apart", close),
      named("near-duplicates-tiny", "the same, scaled by 1e-9", scaled(close, 1e-9)),
      named("near-duplicates-huge", "the same, scaled by 1e9", scaled(close, 1e9)),
      named("ulp-neighbours", "two clusters spaced one ulp apart",
            square + lattice({0.5, 0.5}, {ulp, 0}, {0, ulp}, 5, 5) +
                lattice({0.75, 0.6}, {ulp, 0}, {0, ulp}, 5, 5)),
      named("lidar-utm", "scan lines on a centimetre lattice at UTM offsets",
            generated("lidar:2700")),
      named("zone-prefixed-easting", "eastings near 3.25e7, with gaps from 0.1 mm up",
            sequence(360,
                     [](int i, double u, double) {
                       const double along = 1e-4 * portable::exp(14 * u);
                       return Point{32500000.0 + 40 * (i % 6) + 0.8 * along,
                                    5800000.0 + 25 * (i % 4) + 0.6 * along};
                     })),
      named("far-outlier", "one point 1e12 away from the rest", random + List{{1e12, -3e11}}),
  };
}

std::vector<Dataset> hard_constrained_sets() {
  const List grid = lattice({0, 0}, {1, 0}, {0, 1}, 9, 9);  // Point 9x + y.
  const List row = lattice({0, 0}, {1, 0}, {}, 12, 1) + List{{5, 4}, {6, -4}};
  std::vector<Dataset> sets{
      named("hanging-edges", "forcing the segment leaves edges dangling in its cavity",
            {{0, 0},
             {20, 0},
             {10, 0.2},
             {10, 0.6},
             {10, 1},
             {2, 3},
             {18, 3},
             {3, -0.1},
             {17, -0.1},
             {6, -0.05},
             {14, -0.05}},
            {{0, 1}}),
      named("through-vertices", "segments pass exactly through other points", grid,
            {{0, 80}, {4, 76}, {8, 72}}),
      named("across-ties", "long segments across a lattice", grid, {{0, 73}, {1, 78}, {3, 80}}),
      named("collinear-segments", "apart, end to end, nested and overlapping", row,
            {{0, 1}, {2, 4}, {4, 6}, {5, 9}, {7, 8}, {6, 11}}),
      named("repeats", "a repeated point and segment, and one of zero length",
            {{0, 0}, {4, 0}, {4, 4}, {0, 4}, {0, 0}, {1, 3}, {3, 1}, {2, 2.5}},
            {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {0, 7}, {7, 4}, {5, 5}}),
      named("shared-sides", "rings that overlap along their sides", grid,
            {{0, 72}, {72, 80}, {80, 8}, {8, 0}, {18, 54}, {54, 58}, {58, 22}, {22, 18}}),
      named("narrow-notch", "a notch 2e-4 wide",
            {{0, 0}, {1, 0}, {1, 1}, {0.5001, 1}, {0.5, 0.1}, {0.4999, 1}, {0, 1}},
            {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 6}, {6, 0}}),
      named("no-segments", "nothing to constrain", generated("uniform:20")),
      named("all-collinear", "segments, but no triangle", lattice({0, 0}, {2, 1}, {}, 6, 1),
            {{0, 5}, {1, 3}}),
      named("one-flip", "the segment is the other diagonal", {{0, 0}, {4, -1}, {8, 0}, {4, 1}},
            {{0, 2}}),
      named("one-dangling-edge", "one vertex is enclosed by the cavity",
            {{0, 0}, {10, 0}, {5, 0.2}, {5.1, 1}, {3, -0.2}, {7, -0.3}}, {{0, 1}}),
      named("dangling-segment", "an earlier segment dangles in the cavity",
            {{0, 0}, {10, 0}, {5, 0.2}, {5.1, 1}, {3, -0.2}, {7, -0.3}}, {{2, 3}, {0, 1}}),
      named("t-junctions", "segments end in the middle of others", grid,
            {{22, 26}, {4, 76}, {40, 36}, {58, 71}, {13, 0}}),
  };
  // Each style at three sizes. Their seeds differ, and with them the order of insertion.
  for (std::size_t style = 0; style < constrained_styles().size(); ++style) {
    const auto [name, difficulty] = constrained_styles()[style];
    for (const std::size_t size : {12, 48, 200}) {
      Dataset data = constrained_input(style, size, size + style);
      sets.push_back(named(fmt::format("{}-{}", name, size), std::string(difficulty),
                           std::move(data.points), std::move(data.segments)));
    }
  }
  return sets;
}

}  // namespace tinbench
