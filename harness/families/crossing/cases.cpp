// The scorecard and the fuzzer's segments. Each style aims at one kind of fault.
#include "harness/families/common/cases.hpp"

#include <fmt/core.h>

#include "datasets/synthetic/draft.hpp"
#include "datasets/synthetic/generators.hpp"
#include "harness/families/crossing/family.hpp"

namespace tinbench::family::crossing {
namespace {

void sticks(Draft& s) {
  s.scatter(s.size);
  s.join_any(1 + s.size / 2);
}

void lattice(Draft& s) { s.join_any(2 * s.add_lattice()); }

void grille(Draft& s) {
  const int count = 1 + s.size / 4;
  const double step = s.one_in(2) ? 1 : 0.1;
  for (int i = 1; i <= count; ++i) {
    s.add_segment({0, i * step}, {(count + 1) * step, i * step});
    s.add_segment({i * step, 0}, {i * step, (count + 1) * step});
  }
}

/// Lines through one place, which they miss by up to `miss`.
void pencil(Draft& s, double miss) {
  const Point centre = s.anywhere();
  for (int i = 0; i <= s.size / 2; ++i) {
    const Point through = centre + miss * s.anywhere();
    const Point along = portable::direction(s.uniform());
    const Point from = through - s.uniform(0.1, 1) * along;
    s.add_segment(from, through + s.uniform(0.1, 1) * along);
  }
}

/// The point that they all pass through is not representable.
void exact_pencil(Draft& s) {
  for (int i = 0; i <= s.size / 2; ++i) {
    const Point from = s.node(9) - Point{4, 4};
    s.add_segment(from, Point{1, 1} - 2 * from);
  }
}

void nearly_parallel(Draft& s) {
  const Point along = s.one_in(4) ? Point{1, 0} : portable::direction(s.uniform());
  const Point across = 1e-4 * s.small(13) * Point{-along.y, along.x};
  const auto at = [&](double low, double high) {
    const Point on = s.uniform(low, high) * along;
    return on + s.uniform(-1, 1) * across;
  };
  for (int i = 0; i <= s.size / 2; ++i) {
    const Point from = at(0, 0.4);
    s.add_segment(from, at(0.6, 1));
  }
  if (s.one_in(2)) s.scatter(3);
  s.join_any(s.below(3));
}

/// Ends that stop within rounding of another segment, on either side of it.
void near_misses(Draft& s) {
  s.scatter(2);
  s.join(0, 1);
  while (std::cmp_less(s.count(), s.size)) {
    const Segment other = s.one_of(s.data.segments);
    const Point from = s.data.points[other.a];
    const Point on = from + s.uniform() * (s.data.points[other.b] - from);
    const double gap = s.one_in(2) ? 0 : 1e-6 * s.small(10);
    const Point end = on + gap * (s.anywhere() - Point{0.5, 0.5});
    s.add_segment(end, s.anywhere());
  }
}

/// A later segment meets an earlier one where rounding has bent it.
void overlaps(Draft& s) {
  const Point along{1.0 + s.below(5), 1.0 * s.below(5)};
  for (int i = 0; i < 6; ++i) s.add(i * along);
  s.join_any(3);
  for (int i = 0; i <= s.size / 4; ++i) {
    const Point on = s.uniform(0, 5) * along;
    const Point away = portable::direction(s.uniform());
    s.add_segment(on - away, on + away);
  }
}

void repeats(Draft& s) {
  sticks(s);
  for (int i = 0; i <= s.size / 6; ++i) {
    const Segment old = s.one_of(s.data.segments);
    const int kind = s.below(4);
    s.join(old.b, kind == 0 ? old.b : (kind == 1 ? s.add(s.data.points[old.a]) : old.a));
  }
}

/// Everything is within a few ulps, where most crossings round onto a vertex.
void pixels(Draft& s) {
  const int side = 4 + s.below(40);
  for (int i = 0; i < s.size; ++i) s.add(Point{1, 1} + 0x1p-52 * s.node(side));
  s.join_any(1 + s.size / 2);
}

void mixed_scales(Draft& s) {
  for (int i = 0; i <= s.size / 2; ++i) {
    const double length = s.small(12);
    const Point along = length * portable::direction(s.uniform());
    const Point middle = 0.3 * length * s.anywhere();
    s.add_segment(middle - along, middle + along);
  }
}

void chords(Draft& s) {
  const int count = 4 + s.size / 2;
  const int step = 2 + s.below(count / 2 - 1);
  for (int i = 0; i < count; ++i) {
    s.add(portable::direction(1.0 * i / count));
    s.join(i, (i + step) % count);
    if (2 * i < count) s.join(i, (i + count / 2) % count);
  }
}

/// A ring, and a copy of it that was turned a little, as two surveys of one boundary are.
void twin_rings(Draft& s) {
  const int count = 3 + s.size / 2;
  const double turn = 1e-3 * s.small(14);
  for (int i = 0; i < count; ++i) {
    const double radius = s.uniform(0.5, 1);
    for (const int copy : {0, 1})
      s.join(s.add(radius * portable::direction(1.0 * i / count + copy * turn)),
             2 * ((i + 1) % count) + copy);
  }
}

struct Style {
  std::string_view name;
  std::string_view difficulty;
  void (*draw)(Draft&);
};

constexpr std::array styles{
    Style{"sticks", "segments that cross at random", sticks},
    Style{"lattice", "crossings at vertices, and several at one place", lattice},
    Style{"grille", "rows across columns, so that every cell is a tie", grille},
    Style{"pencil", "many lines through one point, but for rounding",
          [](Draft& s) { pencil(s, 0); }},
    Style{"loose-pencil", "many lines through nearly one point",
          [](Draft& s) { pencil(s, 1e-7 * s.small(8)); }},
    Style{"exact-pencil", "many lines through a point that no double can hold", exact_pencil},
    Style{"nearly-parallel", "crossings at very small angles", nearly_parallel},
    Style{"near-misses", "ends within rounding of another segment", near_misses},
    Style{"overlaps", "collinear segments that overlap, and are crossed", overlaps},
    Style{"repeats", "repeated segments and points, and segments of no length", repeats},
    Style{"pixels", "all the points are a few ulps apart", pixels},
    Style{"mixed-scales", "very short segments across very long ones", mixed_scales},
    Style{"chords", "a star polygon and its diameters", chords},
    Style{"twin-rings", "a ring and a nearly equal copy", twin_rings},
};

Problem drawn(const Style& style, std::size_t size, std::uint64_t seed) {
  Draft draft(size, seed);
  style.draw(draft);
  for (Point& p : draft.data.points) p = is_valid_point(p) ? p : Point{0, 0};
  draft.shuffle(draft.data.segments);
  return Input{draft.data.points, draft.data.segments};
}

std::vector<Problem> hard() {
  std::vector<Problem> all;
  for (const Style& style : styles) {
    for (const auto& [suffix, size] : {std::pair("small", 8), {"large", 60}, {"utm", 24}}) {
      Problem& problem = all.emplace_back(drawn(style, size, size + style.name.size()));
      problem.name = fmt::format("{}-{}", style.name, suffix);
      problem.notes = {std::string(style.difficulty)};
      if (size != 24) continue;
      for (Point& p : problem.as<Input>().points) p = 100 * p + Point{5e5, 5.8e6};
    }
  }
  return all;
}

/// Long segments over uneven ground.
Problem uneven(const FuzzDraw& draw) {
  Draft draft(draw.size, draw.key);
  draft.data =
      generate(parse_generator(fmt::format("uneven:{}:{}", draw.size, draw.key >> 33)).value());
  draft.join_any(1 + draft.below(100));
  return Input{draft.data.points, draft.data.segments};
}

Problem fuzz_input(const FuzzDraw& draw) {
  if (draw.is_uneven && draw.size > 1) return uneven(draw);
  // The crossings grow as the square of the size.
  Problem problem =
      drawn(styles[draw.style], std::min<std::size_t>(draw.size / 2 + 2, 120), draw.key);
  transform_at_random(problem.as<Input>().points, ~draw.key);
  return problem;
}

}  // namespace

Cases cases() { return {hard, styles.size(), fuzz_input}; }

}  // namespace tinbench::family::crossing
