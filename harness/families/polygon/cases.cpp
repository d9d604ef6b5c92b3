// The scorecard and the fuzzer's polygons. Each style aims at one kind of fault.
#include <fmt/core.h>

#include "harness/families/common/cases.hpp"

#include "algorithms/core/errors.hpp"
#include "algorithms/edit/regions.hpp"
#include "algorithms/triangulate/tiled.hpp"
#include "datasets/synthetic/dice.hpp"
#include "datasets/synthetic/outlines.hpp"
#include "harness/families/polygon/family.hpp"

namespace tinbench::family::polygon {
namespace {

Ring rectangle(Point low, Point high) { return {low, {high.x, low.y}, high, {low.x, high.y}}; }

Ring diamond(Point centre, double reach) {
  return {centre + Point{reach, 0}, centre + Point{0, reach}, centre - Point{reach, 0},
          centre - Point{0, reach}};
}

Ring star(Dice& dice, int corners, Point centre, double radius) {
  const double depth = dice.uniform(0, 1.5);
  Ring ring;
  for (int i = 0; i < corners; ++i) {
    const double reach = radius * dice.small(depth);
    ring.push_back(centre + reach * portable::direction((i + dice.uniform(0, 0.45)) / corners));
  }
  return ring;
}

int side_for(int count) { return 1 + static_cast<int>(std::sqrt(count)); }

Rings notched(Dice& dice, int size) { return {star(dice, size, {0, 0}, 1)}; }

Rings regular(Dice& /*dice*/, int size) {
  Ring ring;
  for (int i = 0; i < size; ++i) ring.push_back(portable::direction(1.0 * i / size));
  return {ring};
}

Rings spiral(Dice& dice, int size) {
  const int per_turn = 4 + dice.below(8);
  const double width = 0.9 * dice.small(3);
  Ring ring(2 * static_cast<std::size_t>(size / 2 + 1));
  for (std::size_t i = 0; 2 * i < ring.size(); ++i) {
    const double turns = static_cast<double>(i) / per_turn;
    ring[i] = (1 + turns + width) * portable::direction(turns);
    ring[ring.size() - 1 - i] = (1 + turns) * portable::direction(turns);
  }
  return {ring};
}

Rings comb(Dice& dice, int size) {
  const int teeth = size / 4 + 1;
  const int heights = 1 + dice.below(4);
  const double width = dice.one_in(2) ? 0.5 : 0.5 * dice.small(8);
  Ring ring{{0, -1}, {teeth - 1 + width, -1}};
  for (int k = teeth - 1; k >= 0; --k) {
    const double top = 1 + dice.below(heights);
    ring.insert(ring.end(), {{k + width, 0}, {k + width, top}, {1.0 * k, top}, {1.0 * k, 0}});
  }
  return {ring};
}

/// Holes in rows and columns, so that their extreme vertices tie and line up.
Rings aligned_holes(Dice& dice, int size) {
  const int side = side_for(size / 6);
  Rings rings{rectangle({0, 0}, {4.0 * side, 4.0 * side})};
  for (int x = 0; x < side; ++x) {
    for (int y = 0; y < side; ++y) {
      const Point centre{4.0 * x + 2, 4.0 * y + 2};
      const int kind = dice.below(4);
      if (kind == 0) rings.push_back(diamond(centre, 1));
      if (kind == 1) rings.push_back(rectangle(centre - Point{1, 1}, centre + Point{1, 1}));
      if (kind == 2) rings.push_back(star(dice, 5, centre, 1.9));
    }
  }
  return rings;
}

/// Diamonds that touch each other at corners, and the outer ring along its edges.
Rings touching_holes(Dice& dice, int size) {
  const int side = side_for(size / 3);
  Rings rings{rectangle({0, 0}, {2.0 * side, 2.0 * side + 1})};
  for (int x = 0; x < side; ++x) {
    for (int y = 0; y < side; ++y) {
      if (dice.one_in(2)) rings.push_back(diamond({2.0 * x + 1, 2.0 * y + 1}, 1));
    }
  }
  return rings;
}

/// Thin holes around one shared vertex.
Rings pinwheel(Dice& dice, int size) {
  const int blades = 2 + size / 4;
  Rings rings{rectangle({-2, -2}, {2, 2})};
  for (int k = 0; k < blades; ++k) {
    const double open = dice.uniform(0.1, 0.9);
    rings.push_back(
        {{0, 0}, portable::direction(1.0 * k / blades), portable::direction((k + open) / blades)});
  }
  return rings;
}

Rings islands(Dice& dice, int size) {
  Rings rings;
  for (int depth = 0; depth < 3 + size / 16 && depth < 40; ++depth) {
    const double reach = std::ldexp(1, -depth);
    // A diamond in a square of the same reach touches it four times.
    rings.push_back(depth % 2 == 0 ? rectangle({-reach, -reach}, {reach, reach})
                                   : diamond({0, 0}, reach * dice.one_of(std::array{1.5, 2.0})));
  }
  if (dice.one_in(2)) rings.push_back(star(dice, 5, {3, 0}, 1));
  return rings;
}

/// The outline of a connected part of the points' triangulation, with gaps eaten into it.
Rings outline_of_part(Dice& dice, Points points) {
  Mesh mesh = tiled::triangulate(points);
  const int rarity = 3 + dice.below(6);
  std::vector<bool> kept;
  while (kept.size() < mesh.triangle_count()) kept.push_back(!dice.one_in(rarity));
  keep_triangles(mesh, kept);
  const auto parts = outline(mesh, points);
  if (parts.empty()) return {diamond({0, 0}, 1)};
  Rings rings;
  for (const std::vector<VertexId>& ring :
       *std::ranges::max_element(parts, {}, [](const auto& part) { return part[0].size(); })) {
    rings.emplace_back();
    for (std::size_t i = 1; i < ring.size(); ++i) rings.back().push_back(points[ring[i]]);
  }
  return rings;
}

Rings lattice_part(Dice& dice, int size) {
  std::vector<Point> points(size);
  for (Point& p : points) p = dice.node(side_for(size));
  return outline_of_part(dice, points);
}

Rings slivers(Dice& dice, int size) {
  const auto numbers = hard_numbers(dice, size);
  return outline_of_part(dice, hard_shape(2 + dice.below(hard_shapes - 2), numbers, 1, {0, 0}));
}

/// Adds vertices after some of those of a plain polygon.
template <class More>
Rings with_more(Dice& dice, int size, const More& more) {
  Rings rings = dice.one_in(2) ? aligned_holes(dice, size / 2) : comb(dice, size / 2);
  for (Ring& ring : rings) {
    const Ring plain = std::exchange(ring, {});
    for (std::size_t i = 0; i < plain.size(); ++i) {
      ring.push_back(plain[i]);
      if (dice.one_in(2))
        std::ranges::copy(more(plain[i], plain[(i + 1) % plain.size()]), std::back_inserter(ring));
    }
  }
  return rings;
}

Rings collinear(Dice& dice, int size) {
  return with_more(dice, size, [](Point a, Point b) {
    return Ring{a + 0.25 * (b - a), a + 0.5 * (b - a)};
  });
}

Rings nearly_collinear(Dice& dice, int size) {
  return with_more(dice, size, [&](Point a, Point b) {
    const double side = dice.one_in(2) ? 1e-7 : -1e-7;
    return Ring{a + 0.5 * (b - a) + side * dice.small(8) * Point{a.y - b.y, b.x - a.x}};
  });
}

Rings repeated(Dice& dice, int size) {
  return with_more(dice, size, [](Point a, Point /*b*/) { return Ring{a}; });
}

Rings closed(Dice& dice, int size) {
  Rings rings = aligned_holes(dice, size);
  for (Ring& ring : rings) ring.push_back(ring.front());
  return rings;
}

Rings spikes(Dice& dice, int size) {
  return with_more(dice, size, [&](Point a, Point /*b*/) {
    return Ring{a + 0.125 * (dice.node(3) - Point{1, 1}), a};
  });
}

/// A shore and its lakes, clipped to a tile and rounded to its grid as map renderers get them.
Rings tile(Dice& dice, int size) {
  const double extent = size * dice.uniform(0.3, 4);
  const double limit = extent * dice.uniform(0.55, 1);
  Rings rings(1 + dice.below(3));
  for (std::size_t k = 0; k < rings.size(); ++k) {
    const std::uint64_t seed = dice.bits();
    const int corners = k == 0 ? size : 3 + size / 4;
    for (int i = 0; i < corners; ++i) {
      Point p = outlines::shore(1.0 * i / corners, corners, seed);
      if (k > 0) p = 0.2 * p + Point{k == 1 ? 0.2 : -0.2, 0};
      const auto snapped = [&](double value) {
        return std::round(std::clamp(extent * value, -limit, limit));
      };
      rings[k].push_back({snapped(p.x), snapped(p.y)});
    }
  }
  return rings;
}

Rings tangled(Dice& dice, int size) {
  const int side = dice.one_of(std::array{4, 9, 1000});
  Rings rings(1 + dice.below(3));
  for (Ring& ring : rings) {
    ring.resize(1 + dice.below(std::min(size, 40)));
    for (Point& p : ring) p = dice.node(side);
  }
  return rings;
}

struct Style {
  std::string_view name;
  std::string_view difficulty;
  Rings (*draw)(Dice&, int size);
};

constexpr std::array styles{
    Style{"notched", "one ring with deep notches", notched},
    Style{"regular", "every vertex is nearly on one circle", regular},
    Style{"spiral", "a thin band that winds around itself", spiral},
    Style{"comb", "teeth whose tips and roots are collinear", comb},
    Style{"aligned-holes", "holes whose extreme vertices tie and line up", aligned_holes},
    Style{"touching-holes", "holes that touch each other and the outer ring", touching_holes},
    Style{"pinwheel", "holes that share one vertex", pinwheel},
    Style{"islands", "rings within holes, and beside the first", islands},
    Style{"lattice", "a ragged outline on a small grid, with pinches", lattice_part},
    Style{"slivers", "a ragged outline through points that are hard on floating point", slivers},
    Style{"collinear", "vertices within straight edges", collinear},
    Style{"nearly-collinear", "vertices just off straight edges", nearly_collinear},
    Style{"repeated", "vertices that are given twice in a row", repeated},
    Style{"closed", "rings that end with their first vertex", closed},
    Style{"spikes", "edges that go out and straight back", spikes},
    Style{"tile", "an outline that is clipped to a tile and rounded to its grid", tile},
    Style{"tangled", "rings that cross and overlap", tangled},
};

Problem as_problem(const Rings& rings) {
  Input input;
  input.add_polygon(rings);
  return input;
}

/// Each ring starts anywhere and turns either way, and the holes come in any order.
void vary(Rings& rings, Dice& dice) {
  for (Ring& ring : rings) {
    if (ring.front() != ring.back())
      std::ranges::rotate(ring, ring.begin() + dice.below(static_cast<int>(ring.size())));
    if (dice.one_in(2)) std::ranges::reverse(ring);
  }
  std::span holes = std::span(rings).subspan(1);
  dice.shuffle(holes);
}

std::vector<Problem> hard() {
  std::vector<Problem> all;
  const auto add = [&](const std::string& name, std::string_view difficulty, const Rings& rings) {
    all.push_back(as_problem(rings));
    all.back().name = name;
    all.back().notes = {std::string(difficulty)};
  };
  const Ring square = rectangle({0, 0}, {8, 8});
  const Ring hole = diamond({4, 4}, 2);
  const auto reversed = [](const Ring& ring) { return Ring(ring.rbegin(), ring.rend()); };
  add("triangle", "the least polygon", {{{0, 0}, {1, 0}, {0, 1}}});
  add("clockwise", "the outer ring turns clockwise", {reversed(square), hole});
  add("hole", "a hole turns against the outer ring", {square, reversed(hole)});
  add("same-winding", "a hole turns as the outer ring does", {square, hole});
  add("ear-on-vertex", "an ear's diagonal passes through a vertex",
      {{{0, 0}, {4, 0}, {4, 4}, {2, 2}, {0, 4}}});
  add("self-touching", "one ring touches itself, around a hole",
      {{{0, 0}, {4, 0}, {2, 3}, {6, 3}, {4, 0}, {8, 0}, {8, 8}, {0, 8}}});
  add("keyhole", "a hole is joined to the outer ring by a doubled edge",
      {{{0, 0}, {8, 0}, {8, 8}, {0, 8}, {0, 0}, {2, 2}, {2, 6}, {6, 6}, {6, 2}, {2, 2}}});
  add("no-area", "a ring along one line", {{{0, 0}, {1, 1}, {3, 3}}});
  add("steiner-point", "a ring of one point", {square, {{3, 4}}});
  add("bow-tie", "a ring that crosses itself", {{{0, 0}, {3, 1}, {3, 0}, {0, 2}}});
  add("hole-on-edge", "a hole runs along the outer ring", {square, rectangle({0, 2}, {3, 5})});
  add("twice", "a hole is given twice, and so is none", {square, hole, hole});
  for (const Style& style : styles) {
    for (const int size : {16, 200}) {
      Dice dice(size + style.name.size());
      Rings rings = style.draw(dice, size);
      if (size > 16) vary(rings, dice);
      add(fmt::format("{}-{}", style.name, size > 16 ? "large" : "small"), style.difficulty, rings);
    }
  }
  for (const auto& [name, scale, shift] :
       {std::tuple("utm", 0.01, 5.8e6), {"tiny", 1e-12, 0.0}, {"huge", 1e12, 0.0}}) {
    Dice dice(1);
    Rings rings = aligned_holes(dice, 60);
    for (Ring& ring : rings) {
      for (Point& p : ring) p = scale * p + Point{shift, shift};
    }
    add(name, "holes at an awkward scale or offset", rings);
  }
  return all;
}

Problem fuzz_input(const FuzzDraw& draw) {
  Dice dice(draw.key);
  const int size =
      static_cast<int>(draw.is_uneven ? draw.size : std::min<std::size_t>(draw.size, 300));
  Rings rings = styles[draw.style].draw(dice, size);
  vary(rings, dice);
  Problem problem = as_problem(rings);
  // Rounding breaks exact touches. That is worth trying, but most inputs should stay valid.
  Problem moved = problem;
  transform_at_random(moved.as<Input>().points, dice.bits());
  return dice.one_in(8) || flaws_of(moved) == flaws_of(problem) ? moved : problem;
}

/// The input without each ring, since a ring cannot lose its last three points one by one.
std::vector<Problem> without_a_ring(const Problem& problem) {
  const auto& input = problem.as<Input>();
  const std::vector<VertexId> starts = input.ring_starts();
  const std::size_t stride = starts.size() / 64 + 1;
  std::vector<Problem> all;
  for (std::size_t ring = 0; ring < starts.size(); ring += stride) {
    const std::size_t end =
        ring + stride < starts.size() ? starts[ring + stride] : input.points.size();
    std::vector<VertexId> kept;
    for (VertexId v = 0; v < input.points.size(); ++v) {
      if (v < starts[ring] || v >= end) kept.push_back(v);
    }
    all.push_back(with_points(problem, kept));
  }
  return all;
}

void check_numbers(const Input& input) {
  if (input.ring_of.size() != input.points.size() || input.polygon_of.size() != input.points.size())
    throw InputError("'ring-of' and 'polygon-of' must have an item for each point");
}

}  // namespace

Cases cases() {
  return {.hard = hard,
          .fuzz_styles = styles.size(),
          .fuzz_input = fuzz_input,
          .check = check_numbers,
          .flaws = flaws_of,
          .simpler = without_a_ring,
          .format = {{".json", write_rings}}};
}

}  // namespace tinbench::family::polygon
