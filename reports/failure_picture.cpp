#include "reports/failure_picture.hpp"

#include <map>

#include "algorithms/core/circumcircle.hpp"
#include "reports/svg.hpp"
#include "reports/text.hpp"

namespace tinbench::reports {
namespace {

constexpr double picture_size = 720;
constexpr std::size_t most_labelled = 24;
constexpr std::size_t most_drawn = 4000;
constexpr std::string_view red = R"(stroke="#b2222e" stroke-width="2.5" fill="none")";

/// All the points if they are few; else those involved and their nearest neighbours.
Box window_on(Points points, std::span<const VertexId> involved) {
  if (points.size() <= most_labelled || involved.empty()) return bounding_box(points);
  Box box;
  for (const VertexId v : involved) box.add(points[v]);
  const Point centre = points[involved.back()];
  std::vector<Point> nearest(12);
  std::ranges::partial_sort_copy(points, nearest, [&](Point a, Point b) {
    return squared_length(a - centre) < squared_length(b - centre);
  });
  for (const Point p : nearest) box.add(p);
  return box;
}

class FailureCanvas {
 public:
  FailureCanvas(Points points, const Box& window, const std::string& caption)
      : svg(picture_size, picture_size + 60, caption), points_(points), centre_(window.centre()) {
    constexpr double span = picture_size - 180;
    constexpr double thinnest = 20;
    const double longer = std::max({window.width(), window.height(), 1e-100});
    const auto scale_for = [&](double side) {
      return side > 0 && side * thinnest < longer ? span / (2 * side) : span / longer;
    };
    scale = {scale_for(window.width()), scale_for(window.height())};
  }

  /// The position in the picture, with y down.
  [[nodiscard]] Point place(Point p) const {
    return {picture_size / 2 + (p.x - centre_.x) * scale.x,
            picture_size / 2 - (p.y - centre_.y) * scale.y};
  }

  /// Draws a closed path, unless it is out of sight or names a missing point.
  void outline(std::span<const VertexId> corners, std::string_view style) {
    std::string path;
    Box box;
    for (const VertexId v : corners) {
      if (v >= points_.size()) return;
      const Point at = place(points_[v]);
      box.add(at);
      path += fmt::format("{:.1f},{:.1f} ", at.x, at.y);
    }
    if (!box.meets(sight)) return;
    svg.add(R"(<polygon points="{}" stroke-linejoin="round" {}/>)", path, style);
    ++drawn;
  }

  static constexpr Box sight{{0, 0}, {picture_size, picture_size}};
  Svg svg;
  Point scale{};
  std::size_t drawn = 0;

 private:
  Points points_;
  Point centre_;
};

void draw_points(FailureCanvas& canvas, Points points, std::span<const VertexId> involved) {
  // Points that fall on one spot share a label.
  std::map<std::pair<long, long>, std::string> labels;
  const bool few = points.size() <= most_labelled;
  std::size_t dots = 0;
  for (VertexId v = 0; v < points.size(); ++v) {
    const Point at = canvas.place(points[v]);
    if (!FailureCanvas::sight.holds(at)) continue;
    if (dots++ < most_drawn) canvas.svg.circle(at.x, at.y, few ? 3.5 : 2, "");
    if (!few && std::ranges::count(involved, v) == 0) continue;
    std::string& label = labels[{std::lround(at.x / 8), std::lround(at.y / 8)}];
    label += (label.empty() ? "" : ", ") + std::to_string(v);
  }
  for (const auto& [at, label] : labels) {
    canvas.svg.text(8 * static_cast<double>(at.first) + 10, 8 * static_cast<double>(at.second) - 9,
                    label, R"(font-size="15")");
  }
}

}  // namespace

std::string draw_failure(const Sketch& sketch) {
  const Points points = sketch.points;
  const std::vector<Segment>& segments = sketch.segments;
  const std::string& caption = sketch.caption;
  std::vector<VertexId> involved = sketch.involved;
  std::erase_if(involved, [&](VertexId v) { return v >= points.size(); });
  FailureCanvas canvas(points, window_on(points, involved), caption);
  for (std::size_t h = 0; h + 2 < sketch.corners.size() && canvas.drawn < most_drawn; h += 3) {
    canvas.outline(std::span(sketch.corners).subspan(h, 3),
                   R"(fill="#4a94c9" fill-opacity=".18" stroke="#5d6570")");
  }
  for (const auto [a, b] : segments) {
    if (canvas.drawn < 2 * most_drawn)
      canvas.outline(std::array{a, b}, R"(stroke="#d9820b" stroke-width="3")");
  }
  canvas.outline(std::span(involved).first(std::min<std::size_t>(involved.size(), 3)), red);
  if (involved.size() == 4 && sketch.fault == Sketch::Fault::circle) {
    const Circle circle =
        circumcircle(points[involved[0]], points[involved[1]], points[involved[2]]);
    const Point at = canvas.place(circle.centre);
    canvas.svg.add(
        R"(<ellipse cx="{:.1f}" cy="{:.1f}" rx="{:.1f}" ry="{:.1f}" {} stroke-dasharray="7 5"/>)",
        at.x, at.y, circle.radius * canvas.scale.x, circle.radius * canvas.scale.y, red);
  }
  for (const Point hole : sketch.holes)
    canvas.svg.text(canvas.place(hole).x, canvas.place(hole).y, "hole", R"(text-anchor="middle")");
  draw_points(canvas, points, involved);
  if (!involved.empty()) {
    // Of three points on the boundary, the middle one is where it bends.
    const bool bend = sketch.fault == Sketch::Fault::bend && involved.size() == 3;
    const Point at = canvas.place(points[bend ? involved[1] : involved.back()]);
    canvas.svg.circle(at.x, at.y, 9, red);
  }
  std::string remark = fmt::format("{} points", points.size());
  if (!segments.empty()) remark += fmt::format(", {} segments in orange", segments.size());
  if (const double ratio = canvas.scale.y / canvas.scale.x; ratio != 1)
    remark += fmt::format("; {} is stretched {:.2g} times", ratio > 1 ? 'y' : 'x',
                          std::max(ratio, 1 / ratio));
  canvas.svg.rectangle(0, picture_size, picture_size, 60, "#fcf0f0");
  canvas.svg.text(14, picture_size + 24, shorten(caption, 100), R"(font-size="14")");
  canvas.svg.text(14, picture_size + 46, remark, R"(font-size="13")");
  return canvas.svg.finish();
}

}  // namespace tinbench::reports
