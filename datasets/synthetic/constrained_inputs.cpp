#include "datasets/synthetic/constrained_inputs.hpp"

#include <array>
#include <numeric>

#include "algorithms/core/predicates.hpp"
#include "datasets/synthetic/draft.hpp"

namespace tinbench {
namespace {

void long_segments(Draft& s) {
  s.scatter(s.size, s.one_in(2) ? 1 : s.small(2));
  s.join_any(1 + s.below(s.size));
}

/// Points crowd towards the segment from both sides, which leaves vertices inside its cavity.
void corridor(Draft& s) {
  const VertexId start = s.add({0, 0});
  s.join(start, s.add({1, 0}));
  const double decades = s.uniform(0.5, 4);
  for (int i = 2; i < s.size; ++i) {
    const double side = s.one_in(2) ? 1 : -1;
    const double x = s.uniform(0.02, 0.98);
    s.add({x, side * s.small(decades)});
  }
  if (s.one_in(2)) s.join_any(s.below(s.size));
}

/// Chains of points hang from above towards a segment, between points just below it. Every edge
/// that leaves a chain sideways crosses the segment, so the chain dangles in the cavity. With
/// `loops`, a chain has small triangles or branches on it.
void hanging(Draft& s, bool loops) {
  const int chains = 1 + s.below(1 + s.size / 12);
  const VertexId start = s.add({-1, 0});
  s.join(start, s.add({chains + 1.0, 0}));
  const bool both_sides = s.one_in(3);
  for (int k = 0; k < chains; ++k) {
    const double side = both_sides && s.one_in(2) ? -1 : 1;
    const double x = k + s.uniform(0.4, 0.6);
    const int links = 1 + s.below(4);
    const double step = 0.3 * s.small(1.5) / links;
    for (const double away : {-1, 1}) {
      const double gap = s.uniform(0.25, 0.4);
      s.add({x + away * gap, -side * step * s.small(1)});
    }
    const bool tied = s.one_in(2);
    for (int link = 1; link <= links + 1; ++link) {
      const Point at{x + s.uniform(-0.2, 0.2) * step, side * step * link};
      const VertexId v = s.add(at);
      if (tied && link > 1) s.join(v - 1, v);
    }
    const VertexId top = s.count() - 1;
    for (int extra = loops ? 1 + s.below(4) : 0; extra > 0; --extra) {
      const VertexId from = top - s.below(links + 1);
      const double reach = step * s.uniform(0.1, 0.8);
      const VertexId v = s.add(s.data.points[from] + reach * portable::direction(s.uniform()));
      if (s.one_in(2)) s.join(from, v);
    }
  }
}

void lattice_segments(Draft& s) {
  const int side = s.add_lattice();
  s.join_any(1 + s.below(3 * side));
}

/// Segments along a lattice's rows, columns and diagonals, which overlap and meet at vertices.
void overlapping(Draft& s) {
  const int side = s.add_lattice();
  const int lines = 1 + s.below(3);
  for (int line = 0; line < lines; ++line) {
    const int row = s.below(side);
    const auto [first, step] = std::array<std::pair<int, int>, 4>{
        {{row * side, 1}, {row, side}, {0, side + 1}, {side - 1, side - 1}}}[s.below(4)];
    for (int i = 2 + s.below(4); i > 0; --i) {
      const int a = s.below(side);
      s.join(first + a * step, first + (a + 1 + s.below(side - 1)) % side * step);
    }
  }
  s.join_any(s.below(3));
}

/// Points exactly on a segment among others in general position, so that its parts are not edges.
void through_points(Draft& s) {
  const Point along{1.0 + s.below(4), s.below(7) - 3.0};
  const int stops = 3 + s.below(4);
  for (int i = 0; i < stops; ++i) s.add((4 * i + s.below(3)) * along);
  s.join(0, stops - 1);
  if (s.one_in(2)) s.join_any(s.below(4));
  for (int i = stops; i < s.size; ++i) {
    const Point on = s.uniform(0, 4 * stops) * along;
    const double side = s.one_in(2) ? 3 : -3;
    s.add(on + side * s.small(1.5) * Point{-along.y, along.x});
  }
  s.join_any(s.below(4));
}

void fan(Draft& s) {
  if (s.one_in(3)) {
    s.add_lattice();
  } else {
    s.scatter(s.size);
  }
  const VertexId hub = s.any();
  const int stride = 1 + s.below(3);
  for (VertexId v = 0; v < s.count(); ++v) {
    if (v != hub && s.one_in(stride)) s.join(hub, v);
  }
}

/// The sides of a rectangle, whole or in parts, with more points on them and inside.
void on_hull(Draft& s) {
  const std::array<Point, 4> corner{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
  for (const Point p : corner) s.add(p);
  for (VertexId k = 0; k < 4; ++k) {
    if (!s.one_in(4)) s.join(k, (k + 1) % 4);
    for (int i = s.below(3); i > 0; --i) {
      const VertexId v =
          s.add(corner[k] + s.uniform(0.05, 0.95) * (corner[(k + 1) % 4] - corner[k]));
      if (s.one_in(2)) s.join(k, v);
    }
  }
  s.scatter(s.below(s.size));
  s.join_any(s.below(4));
}

/// Closed rings around one centre, with deep notches.
void rings(Draft& s) {
  const int count = 1 + s.below(3);
  const int corners = std::max(3, s.size / count);
  const double depth = s.uniform(0, 1.5);
  const bool rounded = s.one_in(3);
  for (int ring = 0; ring < count; ++ring) {
    const VertexId first = s.count();
    for (int i = 0; i < corners; ++i) {
      const double radius = std::ldexp(4.0 * corners, -ring) * s.small(depth);
      const Point p = radius * portable::direction((i + s.uniform(0, 0.9)) / corners);
      s.join(s.add(rounded ? Point{std::round(p.x), std::round(p.y)} : p),
             first + (i + 1) % corners);
    }
  }
}

/// Long segments side by side, each across the short edges of the others, as contour lines are.
void comb(Draft& s) {
  const double height = s.small(2);
  for (int i = 0; i < s.size / 3 + 1; ++i) {
    const double y = height * i;
    const double start = s.uniform(0, s.size);
    const VertexId a = s.add({start, y});
    const double length = s.uniform(1, s.size);
    s.join(a, s.add({start + length, y + s.uniform(0, 0.9) * height}));
    const double x = s.uniform(0, 2 * s.size);
    s.add({x, y + s.uniform(0, height)});
  }
}

void nearly_flat(Draft& s) {
  s.scatter(s.size, 1e-4 * s.small(9));
  s.join_any(1 + s.below(s.size / 2));
  if (s.one_in(2)) s.add({0.5, 1});
}

/// Points within rounding of a sloping segment.
void grazing(Draft& s) {
  const Point a = s.anywhere();
  const Point b = s.anywhere() + Point{1, 0};
  const VertexId start = s.add(a);
  s.join(start, s.add(b));
  for (int i = 0; i < s.size / 2; ++i) s.add(a + s.uniform() * (b - a));
  s.scatter(s.size / 2);
  s.join_any(s.below(3));
}

/// So many segments that they make most of a triangulation, and a poor one.
void crowded(Draft& s) {
  s.scatter(s.size);
  s.join_any(std::min(s.size * s.size, 1000));
}

void on_circle(Draft& s) {
  for (int i = 0; i < s.size; ++i) s.add(portable::direction(1.0 * i / s.size));
  s.join_any(1 + s.below(s.size));
}

void with_repeats(Draft& s) {
  long_segments(s);
  for (int i = 1 + s.below(3); i > 0; --i) {
    const Segment old = s.data.segments[s.below(static_cast<int>(s.data.segments.size()))];
    switch (s.below(4)) {
      case 0: s.join(old.b, old.a); break;
      case 1: s.join(old.a, old.a); break;
      case 2: s.join(old.a, s.add(s.data.points[old.a])); break;
      default: s.join(old.b, s.add(s.data.points[old.a]));
    }
  }
}

struct StyleEntry : ConstrainedStyle {
  void (*draw)(Draft&);
};

constexpr std::array style_table{
    StyleEntry{{"long-segments", "long segments across many triangles"}, long_segments},
    StyleEntry{{"corridor", "points crowd towards a segment from both sides"}, corridor},
    StyleEntry{{"dangling-chains", "chains of edges dangle in a cavity"},
               [](Draft& s) { hanging(s, false); }},
    StyleEntry{{"enclosed-loops", "a cavity encloses branches and whole triangles"},
               [](Draft& s) { hanging(s, true); }},
    StyleEntry{{"lattice-segments", "segments through vertices, among ties"}, lattice_segments},
    StyleEntry{{"overlapping", "collinear segments that overlap and meet"}, overlapping},
    StyleEntry{{"through-points", "a segment through vertices, with a cavity between each two"},
               through_points},
    StyleEntry{{"fan", "many segments at one vertex"}, fan},
    StyleEntry{{"on-hull", "segments along the hull, through points on it"}, on_hull},
    StyleEntry{{"notched-rings", "nested polygons with deep notches"}, rings},
    StyleEntry{{"comb", "long segments side by side"}, comb},
    StyleEntry{{"nearly-flat", "a very thin strip"}, nearly_flat},
    StyleEntry{{"grazing", "points within rounding of a segment"}, grazing},
    StyleEntry{{"crowded", "nearly every edge is a segment"}, crowded},
    StyleEntry{{"chords", "chords between nearly cocircular points"}, on_circle},
    StyleEntry{{"repeated-parts", "repeated points and segments, and segments of no length"},
               with_repeats},
};

}  // namespace

std::span<const ConstrainedStyle> constrained_styles() {
  static const std::vector<ConstrainedStyle> styles(style_table.begin(), style_table.end());
  return styles;
}

Dataset constrained_input(std::size_t style, std::size_t size, std::uint64_t seed) {
  Draft sketch(std::max<std::size_t>(size, 4), seed);
  style_table.at(style).draw(sketch);
  remove_crossing_segments(sketch.data);
  shuffle_input(sketch.data, seed);
  return std::move(sketch.data);
}

void shuffle_input(Dataset& data, std::uint64_t seed) {
  Dice dice(~seed);
  std::vector<VertexId> place(data.points.size());
  std::iota(place.begin(), place.end(), 0);
  dice.shuffle(place);
  const std::vector<Point> points = data.points;
  const std::vector<double> heights = data.heights;
  for (VertexId v = 0; v < place.size(); ++v) {
    data.points[place[v]] = points[v];
    data.heights[place[v]] = heights[v];
  }
  dice.shuffle(data.segments);
  for (Segment& s : data.segments)
    s = dice.one_in(2) ? Segment{place[s.a], place[s.b]} : Segment{place[s.b], place[s.a]};
}

void remove_crossing_segments(Dataset& data) {
  const std::vector<Point>& p = data.points;
  const auto separates = [&](Segment s, Segment t) {
    return orientation(p[s.a], p[s.b], p[t.a]) * orientation(p[s.a], p[s.b], p[t.b]) < 0;
  };
  for (const Segment s : std::exchange(data.segments, {})) {
    if (std::ranges::none_of(data.segments,
                             [&](Segment t) { return separates(s, t) && separates(t, s); }))
      data.segments.push_back(s);
  }
}

}  // namespace tinbench
