#include "terrain/info.hpp"

#include "algorithms/core/repeats.hpp"
#include "datasets/gis/crs.hpp"
#include "datasets/read.hpp"
#include "platform/notes.hpp"

namespace tinbench::terrain {

reports::OrderedJson facts_about(const std::vector<std::string>& sources,
                                 const ReadOptions& options) {
  using reports::OrderedJson;
  const Dataset data = read_datasets(sources, options);
  std::ranges::for_each(data.notes, add_note);
  const auto if_stated = [](const std::string& text) {
    return text.empty() ? OrderedJson() : OrderedJson(text);
  };

  const Buffer<VertexId> first = first_occurrences(data.points);
  std::size_t distinct = 0;
  for (VertexId v = 0; v < first.size(); ++v) distinct += first[v] == v ? 1 : 0;
  OrderedJson facts{{"points", data.points.size()},
                    {"distinct", distinct},
                    {"bounds", nullptr},
                    {"crs", if_stated(describe(data.crs))},
                    {"horizontal_unit", if_stated(data.crs.horizontal.name)},
                    {"vertical_unit", if_stated(data.crs.vertical.name)}};
  if (!data.points.empty()) {
    const Box box = bounding_box(data.points);
    const auto [low, high] = std::ranges::minmax(data.heights);
    facts["bounds"] = {box.low.x, box.low.y, low, box.high.x, box.high.y, high};
  }
  const auto add_count = [&](const char* name, std::size_t count) {
    if (count > 0) facts[name] = count;
  };
  add_count("triangles", data.triangle_count());
  add_count("segments", data.segments.size());
  add_count("holes", data.holes.size());
  add_count("lines", std::ranges::count(data.shapes, Shape::Kind::line, &Shape::kind));
  add_count("polygons", std::ranges::count(data.shapes, Shape::Kind::polygon, &Shape::kind));
  if (const auto& grid = data.grid) {
    const Point low = grid->origin - 0.5 * grid->step;
    const Point high = grid->node(grid->columns, grid->rows) - 0.5 * grid->step;
    facts["raster"] = {{"columns", grid->columns},
                       {"rows", grid->rows},
                       {"cell", {grid->step.x, grid->step.y}},
                       {"extent", {low.x, low.y, high.x, high.y}}};
  }
  std::array<std::size_t, no_class + 1> by_class{};
  for (const std::uint16_t code : data.classes) ++by_class[code];
  for (std::size_t code = 0; code < no_class; ++code) {
    if (by_class[code] > 0) facts["classes"][std::to_string(code)] = by_class[code];
  }
  if (!data.crs.vertical_datum.empty()) facts["vertical_datum"] = data.crs.vertical_datum;
  if (!data.has_heights) facts["heights"] = false;
  for (const LeftOut& entry : data.left_out)
    facts["left_out"].push_back({{"count", entry.count},
                                 {"what", if_stated(entry.noun())},
                                 {"file", if_stated(entry.file)}});
  if (!data.extra_attributes.empty()) facts["unused_attributes"] = data.extra_attributes;
  return facts;
}

}  // namespace tinbench::terrain
