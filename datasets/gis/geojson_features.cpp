#include "datasets/gis/geojson_features.hpp"

#include <array>
#include <cmath>
#include <utility>

namespace tinbench {
namespace {

void write_json(const std::string& text, OutputFile& out) {
  out.write("\"");
  for (const char c : text) {
    if (c == '"' || c == '\\' || (c >= 0 && c < ' ')) {
      out.print("\\u{:04x}", static_cast<int>(c));
    } else {
      out.write({&c, 1});
    }
  }
  out.write("\"");
}

/// A whole number keeps its decimal point, so that readers give its field the type of the others.
void write_json(double number, OutputFile& out) {
  if (!std::isfinite(number)) return out.write("null");
  out.print("{}{}", number, number == std::floor(number) && std::abs(number) < 1e16 ? ".0" : "");
}

void write_positions(const Path& path, OutputFile& out) {
  for (std::size_t i = 0; i < path.points.size(); ++i) {
    out.print("{}[ {}, {}", i > 0 ? ", " : "", path.points[i].x, path.points[i].y);
    if (!path.heights.empty()) out.print(", {}", path.heights[i]);
    out.write(" ]");
  }
}

}  // namespace

void write_geojson_feature(const Shape& shape, OutputFile& out) {
  out.write(R"({ "type": "Feature", "properties": {)");
  for (std::string_view gap = " "; const auto& [name, value] : shape.attributes) {
    out.write(std::exchange(gap, ", "));
    write_json(name, out);
    out.write(": ");
    std::visit([&](const auto& held) { write_json(held, out); }, value);
  }
  const auto depth = static_cast<std::size_t>(shape.kind);
  out.print(R"( }}, "geometry": {{ "type": "{}", "coordinates": {})",
            std::array{"Point", "LineString", "Polygon"}[depth],
            std::array{"", "[ ", "[ [ "}[depth]);
  for (std::string_view gap; const Path& path : shape.paths) {
    out.write(std::exchange(gap, depth == 2 ? " ], [ " : ", "));
    write_positions(path, out);
  }
  out.print("{} }} }}", std::array{"", " ]", " ] ]"}[depth]);
}

}  // namespace tinbench
