#include "reports/raster_pictures.hpp"

#include "reports/colours.hpp"
#include "reports/text.hpp"

namespace tinbench {

std::string raster_png(const Raster& values, std::string_view ramp, double low, double high,
                       std::span<const double> shade) {
  const GridGeometry& geometry = values.lattice;
  std::vector<reports::Colour> pixels;
  pixels.reserve(geometry.size());
  for (std::size_t row = geometry.rows; row-- > 0;) {
    for (std::size_t i = row * geometry.columns; i < (row + 1) * geometry.columns; ++i) {
      reports::Colour& colour = pixels.emplace_back();
      if (std::isnan(values.values[i])) continue;
      colour =
          reports::ramp_colour(ramp, high > low ? (values.values[i] - low) / (high - low) : 0.5);
      const double light =
          shade.empty() || std::isnan(shade[i]) ? 1 : std::min(1.0, 0.25 + 0.9 * shade[i]);
      for (int channel = 0; channel < 3; ++channel)
        colour[channel] = static_cast<std::uint8_t>(colour[channel] * light);
    }
  }
  return reports::encode_png(pixels, geometry.columns);
}

reports::Image raster_image(std::string caption, const Raster& values, const std::string& ramp,
                            double low, double high, std::span<const double> shade) {
  return {std::move(caption), reports::base64(raster_png(values, ramp, low, high, shade)),
          ramp == "grey" ? "" : ramp, low, high};
}

GridGeometry map_geometry(const Box& box, double cells) {
  const double step = std::max({box.width(), box.height(), min_coordinate}) / cells;
  const auto count = [&](double extent) {
    return static_cast<std::size_t>(std::max(1.0, std::round(extent / step)));
  };
  return {
      box.low + Point{step / 2, step / 2}, {step, step}, count(box.width()), count(box.height())};
}

std::vector<Point> nodes_of(const GridGeometry& geometry) {
  std::vector<Point> nodes;
  nodes.reserve(geometry.size());
  for (std::size_t row = 0; row < geometry.rows; ++row) {
    for (std::size_t column = 0; column < geometry.columns; ++column)
      nodes.push_back(geometry.node(column, row));
  }
  return nodes;
}

}  // namespace tinbench
