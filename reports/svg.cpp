#include "reports/svg.hpp"

#include <algorithm>
#include <map>

#include "reports/colours.hpp"
#include "reports/text.hpp"

namespace tinbench::reports {

Svg::Svg(double width, double height, std::string_view title) : width_(width) {
  add(R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0:.0f} {1:.0f}" width="{0:.0f}" height="{1:.0f}" )"
      R"(role="img" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#23272e"><title>{2}</title>)",
      width, height, escape_xml(title));
  rectangle(0, 0, width, height, "#fff");
}

void Svg::line(double x1, double y1, double x2, double y2, std::string_view style) {
  add(R"(<line x1="{:.1f}" y1="{:.1f}" x2="{:.1f}" y2="{:.1f}" {}/>)", x1, y1, x2, y2, style);
}

void Svg::rectangle(double x, double y, double width, double height, std::string_view fill) {
  add(R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}" fill="{}"/>)", x, y, width,
      height, fill);
}

void Svg::circle(double x, double y, double radius, std::string_view style) {
  add(R"(<circle cx="{:.1f}" cy="{:.1f}" r="{:.1f}" {}/>)", x, y, radius, style);
}

void Svg::text(double x, double y, std::string_view words, std::string_view style) {
  add(R"(<text x="{:.1f}" y="{:.1f}" {}>{}</text>)", x, y, style, escape_xml(words));
}

void Svg::heading(std::string_view title) {
  constexpr double smallest = 10;
  constexpr double letter_width = 0.6;  // In ems, of the widest usual bold face.
  const double room = (width_ - 16) / letter_width;
  const std::string shown = shorten(title, static_cast<std::size_t>(room / smallest));
  const double size = std::min(14.0, room / static_cast<double>(text_width(shown) + 1));
  text(8, 21, shown, fmt::format(R"(font-size="{:.1f}" font-weight="bold")", size));
}

std::string render(const Picture& picture) {
  Svg svg(1000, 1000, picture.caption);
  const auto is_point = [&](int v) {
    return v >= 0 && 2 * static_cast<std::size_t>(v) + 1 < picture.points.size();
  };
  std::map<int, std::string> outlines;  // One path for each of 32 shades.
  for (std::size_t t = 0; 3 * t + 2 < picture.triangles.size() && t < picture.shades.size(); ++t) {
    const std::span corners = std::span(picture.triangles).subspan(3 * t, 3);
    if (!std::ranges::all_of(corners, is_point)) continue;
    std::string& outline = outlines[picture.shades[t] / 8];
    outline += 'M';
    for (const std::size_t v : corners)
      outline += fmt::format("{} {} ", picture.points[2 * v], picture.points[2 * v + 1]);
    outline.back() = 'z';
  }
  for (const auto& [shade, outline] : outlines) {
    svg.add(
        R"(<path d="{}" fill="{}" stroke="#26323a" stroke-opacity=".6" stroke-width="1.6" stroke-linejoin="round"/>)",
        outline, css(ramp_colour("terrain", shade / 31.0)));
  }
  for (std::size_t i = 0; outlines.empty() && i + 1 < picture.points.size(); i += 2) {
    svg.circle(picture.points[i], picture.points[i + 1], 4, R"(fill="#0b6aa8")");
  }
  return svg.finish();
}

}  // namespace tinbench::reports
