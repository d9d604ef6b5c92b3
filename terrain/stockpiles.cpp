#include "terrain/stockpiles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "datasets/io/input.hpp"
#include "datasets/text/strings.hpp"
#include "platform/notes.hpp"
#include "terrain/region_rules.hpp"

namespace tinbench::terrain {
namespace {

bool is_closed(const Shape& shape) {
  const std::vector<Point>& line = shape.paths[0].points;
  return shape.kind == Shape::Kind::polygon || (line.size() > 3 && line.front() == line.back());
}

std::string naming_field(const Dataset& outlines, const std::string& wanted) {
  std::set<std::string> fields;
  for (const Shape& shape : outlines.shapes) {
    for (const auto& [name, value] : shape.attributes) fields.insert(name);
  }
  for (const std::string_view name : wanted.empty()
                                         ? split("name label title pile stockpile id layer", ' ')
                                         : std::vector<std::string_view>{wanted}) {
    const auto found = std::ranges::find(fields, lower_case(name), lower_case);
    if (found != fields.end()) return *found;
  }
  if (wanted.empty()) return "";
  throw_input_error(
      outlines.name,
      fmt::format("it has no field '{}'; its fields are {}", wanted,
                  fields.empty() ? "none" : join({fields.begin(), fields.end()}, ", ")));
}

}  // namespace

Loaded base_from_toes(Dataset toes, const Surface& surface) {
  if (toes.shapes.empty() && toes.segments.empty() && toes.points.size() > 2) {
    add_note(toes.name + ": its points are joined in their order, as the toe");
    toes.shapes = {{Shape::Kind::polygon, {{toes.points}}}};
  }
  const std::vector<Polygon> polygons = outlined_area(toes);
  if (polygons.empty())
    throw_input_error(toes.name,
                      "it has no heights, nor a polygon or closed line to take as a toe" +
                          (toes.height_hint.empty() ? "" : "; " + toes.height_hint));
  std::vector<Shape> rings;
  for (const Polygon& polygon : polygons) {
    for (std::vector<Point> ring : polygon.rings) {
      if (ring.front() != ring.back()) ring.push_back(Point(ring.front()));
      rings.push_back({Shape::Kind::line, {{std::move(ring)}}});
    }
  }
  const std::size_t count = rings.size();
  drape_shapes(rings, surface.tin(), Overhang::cut);
  if (rings.size() != count || !std::ranges::all_of(rings, is_closed))
    throw_input_error(
        toes.name,
        fmt::format(
            "a toe leaves {}, so it has no heights there; draw it inside, or give it heights",
            surface.input().data.name));
  Dataset base{.name = toes.name};
  auto ring = rings.begin();
  for (const Polygon& polygon : polygons) {
    base.shapes.push_back({Shape::Kind::polygon});
    for (std::size_t i = 0; i < polygon.rings.size(); ++i)
      base.shapes.back().paths.push_back(std::move(ring++->paths[0]));
  }
  return make_surface(std::move(base), {}, {.trim = true});
}

std::vector<NamedArea> named_areas(const Dataset& outlines, const std::string& field) {
  const std::string key = naming_field(outlines, field);
  std::vector<Dataset> groups;
  std::map<std::string, std::size_t> numbers;
  for (const Shape& shape : key.empty() ? std::span<const Shape>() : outlines.shapes) {
    if (!is_closed(shape)) continue;
    const auto found = shape.attributes.find(key);
    std::string name =
        found == shape.attributes.end()
            ? ""
            : std::visit([](const auto& value) { return fmt::format("{}", value); }, found->second);
    if (name.empty()) name = "(no name)";
    const auto [entry, is_new] = numbers.emplace(name, groups.size());
    if (is_new) groups.push_back({.name = name});
    groups[entry->second].shapes.push_back(shape);
  }
  std::vector<NamedArea> areas;
  if (groups.size() < 2 && field.empty()) return areas;
  areas.reserve(groups.size());
  for (const Dataset& group : groups) areas.push_back({group.name, outlined_area(group)});
  return areas;
}

}  // namespace tinbench::terrain
