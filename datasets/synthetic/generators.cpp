#include "datasets/synthetic/generators.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/hash.hpp"
#include "datasets/synthetic/analytic_surfaces.hpp"
#include "datasets/synthetic/outlines.hpp"
#include "datasets/synthetic/portable_math.hpp"
#include "datasets/synthetic/uneven.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

using portable::direction;

double real(std::uint64_t value) { return static_cast<double>(value); }

Point3 on_terrain(Point p, double metres_per_unit) {
  return {p.x, p.y, terrain_height({p.x * metres_per_unit, p.y * metres_per_unit})};
}

Point polar(double radius, double turns) {
  const Point unit = direction(turns);
  return {radius * unit.x, radius * unit.y};
}

/// The point's column and row, when the points fill a square row by row.
Point grid_node(const Draw& draw) {
  const auto side = static_cast<std::uint64_t>(std::ceil(std::sqrt(real(draw.count))));
  const std::uint64_t row = draw.index / side;
  return {real(draw.index % side), real(row)};
}

Point3 clusters(const Draw& draw) {
  const Draw cluster{static_cast<std::uint64_t>(24 * draw.uniform(0)), 0, ~draw.seed};
  const double spread = 0.04 * portable::exp(-5 * cluster.uniform(2));
  const Point offset = draw.normal(1);
  return on_terrain(
      {cluster.uniform(0) + spread * offset.x, cluster.uniform(1) + spread * offset.y}, 1000);
}

Point3 kuzmin(const Draw& draw) {
  const double outside = 1 - draw.uniform(0);
  return on_terrain(polar(std::sqrt(1 / (outside * outside) - 1), draw.uniform(1)), 1);
}

Point3 rotated_grid(const Draw& draw) {
  const Point node = grid_node(draw);
  const Point axis = direction(0.03 + 0.06 * Draw{0, 0, draw.seed}.uniform(0));
  return on_terrain({node.x * axis.x - node.y * axis.y, node.x * axis.y + node.y * axis.x}, 1);
}

Point3 parabola(const Draw& draw) {
  const double x = 2 * draw.uniform(0) - 1;
  return on_terrain({x, x * x}, 1000);
}

Point3 line(const Draw& draw) {
  const double x = std::floor(draw.uniform(0) * 0x1p48) * 0x1p-48;
  return on_terrain({x, 0.75 * x + 0.125}, 1000);
}

double contour_count(const Draw& draw) { return std::ceil(std::sqrt(real(draw.count)) / 8); }

/// Its whole part numbers the contour that the point is on, from the top.
double place_on_contours(const Draw& draw) {
  return contour_count(draw) * std::sqrt((real(draw.index) + 0.5) / real(draw.count));
}

/// The next point around the same contour.
std::uint64_t next_on_contour(const Draw& draw) {
  const auto is_on_it = [&](std::uint64_t index) {
    return index < draw.count && std::floor(place_on_contours({index, draw.count, draw.seed})) ==
                                     std::floor(place_on_contours(draw));
  };
  if (is_on_it(draw.index + 1)) return draw.index + 1;
  std::uint64_t first = draw.index;
  while (is_on_it(first - 1)) --first;
  return draw.index - first >= 2 ? first : draw.index;
}

constexpr std::uint64_t breakline_vertices = 5;

std::uint64_t breakline_count(const Draw& draw) {
  return static_cast<std::uint64_t>(std::sqrt(real(draw.count)) / 4);
}

/// Uniform points, of which the first are the vertices of lines that each cross the square in a
/// band of their own. A segment passes about sqrt(n) / 4 points.
Point3 breaklines(const Draw& draw) {
  const std::uint64_t band = draw.index / breakline_vertices;
  if (band >= breakline_count(draw)) return on_terrain({draw.uniform(0), draw.uniform(1)}, 1000);
  return on_terrain({(real(draw.index % breakline_vertices) + 0.2 * draw.uniform(0)) / 4.2,
                     (real(band) + draw.uniform(1)) / real(breakline_count(draw))},
                    1000);
}

std::uint64_t next_on_breakline(const Draw& draw) {
  const std::uint64_t next = draw.index + 1;
  return next % breakline_vertices != 0 && next < breakline_vertices * breakline_count(draw)
             ? next
             : draw.index;
}

/// Closed, wavy contours of one hill, digitised densely along each line.
Point3 contours(const Draw& draw) {
  const double levels = contour_count(draw);
  const double along = place_on_contours(draw);
  const double level = std::floor(along);
  const double turns = (along * along - level * level) / (2 * level + 1);
  const double phase = Draw{0, 0, draw.seed}.uniform(0);
  const double wave = 1 + 0.15 * portable::sin_turns(3 * turns + phase + 0.3 * level / levels) +
                      0.04 * portable::sin_turns(8 * turns + level / levels);
  const Point p = polar(500 * (level + 1) / levels * wave, turns);
  return {p.x, p.y, 100 + 2 * (levels - level)};
}

/// An oscillating scanner's zigzag, about 0.7 m between returns, stored as LAS stores it.
Point3 lidar(const Draw& draw) {
  const Point node = grid_node(draw);
  const double side = std::ceil(std::sqrt(real(draw.count)));
  const double across = std::fmod(node.y, 2) == 0 ? node.x : side - 1 - node.x;
  const Point p{0.7 * across + 3 * portable::sin_turns(node.y / 170) + 0.25 * draw.uniform(0),
                0.7 * (node.y + 0.6 * node.x / side) + 0.12 * draw.uniform(1)};
  const auto stored = [](double value) { return std::round(value * 100) / 100; };
  return {stored(500000 + p.x), stored(5200000 + p.y),
          stored(terrain_height(p) + 0.06 * (draw.uniform(2) - 0.5))};
}

/// Herva 2009, 7.3.1: 400 points around the square's boundary, fewer in a small set, the rest
/// random.
Point3 sample_surface(const Draw& draw, std::string_view surface) {
  const std::uint64_t per_side =
      draw.count >= 800 ? 100 : std::max<std::uint64_t>(1, draw.count / 8);
  Point p{100 * draw.uniform(0), 100 * draw.uniform(1)};
  if (draw.index < 4 * per_side) {
    const double t = 100 * real(draw.index % per_side) / real(per_side);
    p = std::array<Point, 4>{
        {{t, 0}, {100, t}, {100 - t, 100}, {0, 100 - t}}}[draw.index / per_side];
  }
  return {p.x, p.y, find_surface(surface)->height(p)};
}

/// Eight surveys in twelve years, some with twice the points of others.
double survey_year(const Draw& draw) {
  constexpr std::array<double, 12> years{1996, 1997, 1999, 2000, 2001, 2004,
                                         2005, 2007, 1996, 2001, 2005, 2007};
  return years[static_cast<std::size_t>(12 * draw.uniform(2))];
}

/// On a tilted square of 400 m, three Gaussian hills 20 m wide: a dune 12 m high that moves east at
/// 4 m a year, a mound that grows by 0.25 m a year, and a hollow that deepens by 0.1 m.
Point3 dunes(const Draw& draw) {
  const Point p{400 * draw.uniform(0), 400 * draw.uniform(1)};
  const double age = survey_year(draw) - 1996;
  const auto hill = [&](Point top) { return portable::exp(-squared_length(p - top) / 800); };
  return {p.x, p.y,
          2 + p.y / 200 + 12 * hill({150 + 4 * age, 120}) +
              age * (0.25 * hill({101, 301}) - 0.1 * hill({301, 301}))};
}

constexpr std::array all_generators{
    Generator{"uniform", "random in the unit square",
              [](const Draw& d) {
                return on_terrain({d.uniform(0), d.uniform(1)}, 1000);
              }},
    Generator{"gaussian", "one normal cloud",
              [](const Draw& d) { return on_terrain(d.normal(0), 200); }},
    Generator{"clusters", "24 normal clouds of very different widths", clusters},
    Generator{"kuzmin", "a dense core with a heavy tail of far points", kuzmin},
    Generator{"grid", "an integer lattice: every cell is a tie",
              [](const Draw& d) { return on_terrain(grid_node(d), 1); }},
    Generator{"rotated-grid", "a turned lattice: every cell is nearly a tie", rotated_grid},
    Generator{"circle", "rounded onto one circle",
              [](const Draw& d) { return on_terrain(direction(d.uniform(0)), 500); }},
    Generator{"parabola", "rounded onto one parabola", parabola},
    Generator{"line", "exactly on one sloping line: no triangles", line},
    Generator{"contours", "dense points along the contours of a hill", contours},
    Generator{"contour-lines", "the same, joined into rings of segments", contours, nullptr,
              next_on_contour},
    Generator{"breaklines",
              "random points, crossed by lines whose segments each pass sqrt(n) / 4 of them",
              breaklines, nullptr, next_on_breakline},
    Generator{"coast", "one ring of segments, ragged at every scale", outlines::coast, nullptr,
              outlines::next_on_coast},
    Generator{"islets", "rings of 24 segments, side by side", outlines::islets, nullptr,
              outlines::next_on_islet},
    Generator{"lakes", "the same, as holes in a square", outlines::lakes, nullptr,
              outlines::next_on_lake, outlines::middle_of_lake},
    Generator{"lidar", "scan lines on a centimetre lattice at UTM offsets", lidar},
    Generator{"uneven",
              "patches, lines, rings, corridors, fans and lattices, as the seed composes them",
              uneven_point},
    Generator{"dunes", "eight surveys of a moving dune, each point with its year", dunes,
              survey_year},
    Generator{"herva", "samples of 15 sin(pi x / 20) - 15 sin(pi y / 20)",
              [](const Draw& d) { return sample_surface(d, "herva"); }},
    Generator{"herva-tilted", "the same, plus 5 (x - 50)",
              [](const Draw& d) { return sample_surface(d, "herva-tilted"); }},
    Generator{"franke", "samples of Franke's test function",
              [](const Draw& d) { return sample_surface(d, "franke"); }},
    Generator{"plane", "samples of x / 2 + y / 4 + 1",
              [](const Draw& d) { return sample_surface(d, "plane"); }},
    Generator{"cliff", "samples of a steep, smooth step",
              [](const Draw& d) { return sample_surface(d, "cliff"); }},
};

}  // namespace

double Draw::uniform(std::uint64_t k) const {
  return unit_interval(hash(hash(seed) + 16 * index + k));
}

Point Draw::normal(std::uint64_t k) const {
  return polar(std::sqrt(std::abs(2 * portable::log(1 - uniform(k)))), uniform(k + 1));
}

std::span<const Generator> generators() { return all_generators; }

std::optional<GeneratorSpec> parse_generator(std::string_view text,
                                             std::optional<std::size_t> default_count) {
  const std::vector<std::string_view> parts = split(text, ':');
  const auto* generator = std::ranges::find(all_generators, parts[0], &Generator::name);
  if (generator == all_generators.end()) return std::nullopt;
  const auto seed = parts.size() == 3 ? parse_integer(parts[2]) : 1;
  if (parts.size() > 3 || (parts.size() == 1 && !default_count) || !seed || *seed < 0) {
    throw InputError(fmt::format("'{}': write a generator as NAME:COUNT[:SEED], such as {}:100k:7",
                                 text, parts[0]));
  }
  return GeneratorSpec{generator, parts.size() > 1 ? parse_count(parts[1]) : *default_count,
                       static_cast<std::uint64_t>(*seed)};
}

Dataset generate(const GeneratorSpec& spec) { return generate(spec, 0, spec.count); }

Dataset generate(const GeneratorSpec& spec, std::uint64_t begin, std::uint64_t end) {
  check_point_count(end - begin);
  Dataset data;
  data.name = fmt::format("{}:{}", spec.generator->name, format_count(spec.count));
  if (spec.seed != 1) data.name += fmt::format(":{}", spec.seed);
  if (find_surface(spec.generator->name) != nullptr) data.surface = spec.generator->name;
  data.points.reserve(end - begin);
  data.heights.reserve(end - begin);
  if (spec.generator->time != nullptr) data.times.reserve(end - begin);
  for (std::uint64_t i = begin; i < end; ++i) {
    const Draw draw{i, spec.count, spec.seed};
    const Point3 p = spec.generator->point(draw);
    data.add({p.x, p.y}, p.z);
    if (spec.generator->time != nullptr) data.times.push_back(spec.generator->time(draw));
    if (const auto hole =
            spec.generator->hole != nullptr ? spec.generator->hole(draw) : std::nullopt)
      data.holes.push_back(*hole);
    const std::uint64_t other =
        spec.generator->joined_to != nullptr ? spec.generator->joined_to(draw) : i;
    if (other != i && other >= begin && other < end)
      data.segments.push_back(
          {static_cast<VertexId>(i - begin), static_cast<VertexId>(other - begin)});
  }
  return data;
}

std::size_t parse_count(std::string_view text) {
  const std::string word = lower_case(text);
  const std::size_t suffix =
      word.empty() ? std::string::npos : std::string_view("kmg").find(word.back());
  const bool scaled = suffix != std::string::npos;
  const auto number =
      parse_number(std::string_view(word).substr(0, word.size() - (scaled ? 1 : 0)));
  const double count = number.value_or(-1) * (scaled ? std::array{1e3, 1e6, 1e9}[suffix] : 1);
  if (!(count >= 0 && count <= 1e15) || std::abs(count - std::round(count)) > 1e-6) {
    throw InputError(fmt::format("'{}' is not a count; write 1500, 50k or 1.5m", text));
  }
  return static_cast<std::size_t>(std::round(count));
}

std::string format_count(std::size_t count) {
  if (count > 0 && count % 1'000'000 == 0) return fmt::format("{}m", count / 1'000'000);
  if (count > 0 && count % 1000 == 0) return fmt::format("{}k", count / 1000);
  return std::to_string(count);
}

}  // namespace tinbench
