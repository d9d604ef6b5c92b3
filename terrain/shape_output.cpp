#include "terrain/shape_output.hpp"

#include "algorithms/core/quantile.hpp"
#include "datasets/gis/vectors.hpp"
#include "datasets/io/input.hpp"
#include "datasets/io/output.hpp"
#include "platform/notes.hpp"
#include "reports/colours.hpp"
#include "reports/svg.hpp"
#include "reports/text.hpp"

namespace tinbench::terrain {
namespace {

std::string draw_map(const Dataset& data, const std::string& colour_by) {
  constexpr double size = 1000;
  constexpr double margin = 16;
  const Box box = data.shapes.empty() ? Box{{0, 0}, {1, 1}} : extent_of(data);
  const double scale = size / std::max({box.width(), box.height(), 1e-100});
  std::vector<double> values;
  for (const Shape& shape : data.shapes)
    values.push_back(std::get<double>(shape.attributes.at(colour_by)));
  const double low = quantile(values, 0.02);
  const double high = quantile(values, 0.98);

  const double bottom = box.height() * scale + margin;
  reports::Svg svg(std::max(box.width() * scale + 2 * margin, 420.0), bottom + 44, colour_by);
  for (std::size_t i = 0; i < values.size(); ++i) {
    std::string outline;
    for (const Path& path : data.shapes[i].paths) {
      outline += 'M';
      for (const Point p : path.points)
        outline += fmt::format("{:.2f} {:.2f} ", margin + (p.x - box.low.x) * scale,
                               bottom - (p.y - box.low.y) * scale);
    }
    const double fraction = high > low ? (values[i] - low) / (high - low) : 0.5;
    if (data.shapes[i].kind == Shape::Kind::polygon) {
      svg.add(R"(<path d="{}" fill="{}" fill-rule="evenodd" stroke="#26323a" stroke-width=".4"/>)",
              outline, reports::css(reports::ramp_colour("terrain", fraction)));
    } else {
      svg.add(R"(<path d="{}" fill="none" stroke="{}" stroke-linejoin="round"/>)", outline,
              reports::css(reports::ramp_colour("lines", fraction)));
    }
  }
  const bool filled = !data.shapes.empty() && data.shapes[0].kind == Shape::Kind::polygon;
  for (int step = 0; step < 50; ++step) {
    svg.rectangle(margin + 3 * step, bottom + 18, 3.5, 10,
                  reports::css(reports::ramp_colour(filled ? "terrain" : "lines", step / 49.0)));
  }
  svg.text(margin + 160, bottom + 27,
           fmt::format("{}: {} to {}", colour_by, reports::format_number(low, 4),
                       reports::format_number(high, 4)));
  return svg.finish();
}

}  // namespace

void check_shapes_name(const std::string& path) {
  if (!can_write(path, Format::features) && extension_of(path) != ".svg")
    throw_input_error(
        path, "the name must end in one of " + writable_extensions(Format::features) + " .svg");
}

void save_shapes(const std::vector<Shape>& shapes, const Crs& crs, const LocalFrame& frame,
                 const std::string& path, const std::string& product,
                 const std::string& colour_by) {
  const auto copies = [&](const std::function<void(Shape&)>& take) {
    Shape copy;
    for (const Shape& shape : shapes) take(copy = shape);
  };
  stream_shapes(copies, crs, frame, path, product, colour_by);
}

void stream_shapes(const std::function<void(const std::function<void(Shape&)>& take)>& shapes,
                   const Crs& crs, const LocalFrame& frame, const std::string& path,
                   const std::string& product, const std::string& colour_by) {
  std::size_t count = 0;
  if (extension_of(path) == ".svg") {
    Dataset data;
    shapes([&](const Shape& shape) { data.shapes.push_back(shape); });
    write_file(path, draw_map(data, colour_by));
    count = data.shapes.size();
  } else {
    const auto restored = [&](const std::function<void(const Shape&)>& take) {
      count = 0;
      shapes([&](Shape& shape) {
        for (Path& each : shape.paths) frame.restore(each.points);
        take(shape);
        ++count;
      });
    };
    write_shapes(restored, crs, path, product);
  }
  add_note(fmt::format("wrote {} shapes to {}", count, path));
}

}  // namespace tinbench::terrain
