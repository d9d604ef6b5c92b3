#include "terrain/info.hpp"

#include <fmt/core.h>

#include "algorithms/core/repeats.hpp"
#include "datasets/gis/crs.hpp"
#include "datasets/read.hpp"
#include "datasets/text/strings.hpp"
#include "harness/process/progress.hpp"
#include "reports/results.hpp"

namespace tinbench::terrain {

std::vector<std::pair<std::string, std::string>> facts_about(
    const std::vector<std::string>& sources, const ReadOptions& options) {
  const Dataset data = read_datasets(sources, options);
  std::ranges::for_each(data.notes, log_message);
  const auto quoted = [](const std::string& text) {
    return text.empty() ? "null" : reports::json_string(text);
  };
  const Buffer<VertexId> first = first_occurrences(data.points);
  std::size_t distinct = 0;
  for (VertexId v = 0; v < first.size(); ++v) distinct += first[v] == v ? 1 : 0;
  std::string bounds = "null";
  if (!data.points.empty()) {
    const Box box = bounding_box(data.points);
    const auto [low, high] = std::ranges::minmax(data.heights);
    bounds = fmt::format("[{}, {}, {}, {}, {}, {}]", box.low.x, box.low.y, low, box.high.x,
                         box.high.y, high);
  }
  std::vector<std::pair<std::string, std::string>> facts{
      {"points", std::to_string(data.points.size())},
      {"distinct", std::to_string(distinct)},
      {"bounds", bounds},
      {"crs", quoted(describe(data.crs))},
      {"horizontal_unit", quoted(data.crs.horizontal.name)},
      {"vertical_unit", quoted(data.crs.vertical.name)}};

  const auto add_count = [&](const std::string& name, std::size_t count) {
    if (count > 0) facts.emplace_back(name, std::to_string(count));
  };
  add_count("triangles", data.triangle_count());
  add_count("segments", data.segments.size());
  add_count("holes", data.holes.size());
  add_count("lines", std::ranges::count(data.shapes, Shape::Kind::line, &Shape::kind));
  add_count("polygons", std::ranges::count(data.shapes, Shape::Kind::polygon, &Shape::kind));
  if (const auto& grid = data.grid) {
    const Point low = grid->origin - 0.5 * grid->step;
    const Point high = grid->node(grid->columns, grid->rows) - 0.5 * grid->step;
    facts.emplace_back(
        "raster",
        fmt::format(
            R"({{"columns": {}, "rows": {}, "cell": [{}, {}], "extent": [{}, {}, {}, {}]}})",
            grid->columns, grid->rows, grid->step.x, grid->step.y, low.x, low.y, high.x, high.y));
  }
  std::array<std::size_t, no_class + 1> by_class{};
  for (const std::uint16_t code : data.classes) ++by_class[code];
  std::vector<std::string> classes;
  for (std::size_t code = 0; code < no_class; ++code) {
    if (by_class[code] > 0) classes.push_back(fmt::format(R"("{}": {})", code, by_class[code]));
  }
  if (!classes.empty()) facts.emplace_back("classes", "{" + join(classes, ", ") + "}");
  if (!data.crs.vertical_datum.empty())
    facts.emplace_back("vertical_datum", quoted(data.crs.vertical_datum));
  if (!data.has_heights) facts.emplace_back("heights", "false");
  const auto add_list = [&](const std::string& name, const std::vector<std::string>& items) {
    if (!items.empty()) facts.emplace_back(name, "[" + join(items, ", ") + "]");
  };
  std::vector<std::string> left_out;
  for (const LeftOut& entry : data.left_out) {
    left_out.push_back(fmt::format(R"({{"count": {}, "what": {}, "file": {}}})", entry.count,
                                   quoted(entry.noun()), quoted(entry.file)));
  }
  add_list("left_out", left_out);
  std::vector<std::string> unused = data.extra_attributes;
  std::ranges::transform(unused, unused.begin(), reports::json_string);
  add_list("unused_attributes", unused);
  return facts;
}

}  // namespace tinbench::terrain
