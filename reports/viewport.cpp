#include "reports/viewport.hpp"

#include <numbers>
#include <utility>

#include "reports/text.hpp"

namespace tinbench::reports {

Viewport::Viewport(Svg& svg, const Box& frame, const Box& window, double margin)
    : svg_(svg), frame_(frame), window_(window) {
  constexpr double thinnest = 20;
  const double span = frame.width() - 2 * margin;
  const double longer = std::max({window.width(), window.height(), 1e-100});
  const auto scale_for = [&](double side) {
    return side > 0 && side * thinnest < longer ? span / (2 * side) : span / longer;
  };
  scale_ = {scale_for(window.width()), scale_for(window.height())};
}

Viewport::Fine Viewport::fine_place(Point p) const {
  // The middle of a window that is an ulp wide is no double.
  const auto from_middle = [](long double value, double low, double high) {
    return ((value - low) + (value - high)) / 2;
  };
  return {frame_.centre().x + from_middle(p.x, window_.low.x, window_.high.x) * scale_.x,
          frame_.centre().y - from_middle(p.y, window_.low.y, window_.high.y) * scale_.y};
}

Point Viewport::place(Point p) const {
  const auto [x, y] = fine_place(p);
  return {static_cast<double>(x), static_cast<double>(y)};
}

/// Sutherland and Hodgman's clipping. Each cut is measured from the nearer end of its edge.
std::vector<Viewport::Fine> Viewport::clipped(std::vector<Fine> ring) const {
  const std::array limits{frame_.low.x, frame_.low.y, frame_.high.x, frame_.high.y};
  for (std::size_t side = 0; side < 4; ++side) {
    const auto depth = [&](const Fine& p) {
      return (p[side % 2] - limits[side]) * (side < 2 ? 1 : -1);
    };
    const std::vector<Fine> whole = std::exchange(ring, {});
    for (std::size_t i = 0; i < whole.size(); ++i) {
      Fine a = whole[i];
      Fine b = whole[(i + 1) % whole.size()];
      if (depth(a) >= 0) ring.push_back(a);
      if (!(depth(a) * depth(b) < 0)) continue;
      if (std::abs(depth(a)) > std::abs(depth(b))) std::swap(a, b);
      const long double share = depth(a) / (depth(a) - depth(b));
      ring.push_back({a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])});
      ring.back()[side % 2] = limits[side];
    }
  }
  return ring;
}

bool Viewport::draw(const std::vector<Fine>& ring, std::string_view style) {
  std::string path;
  for (const auto& [x, y] : clipped(ring))
    path += fmt::format("{:.1f},{:.1f} ", static_cast<double>(x), static_cast<double>(y));
  if (!path.empty()) svg_.add(R"(<polygon points="{}" stroke-linejoin="round" {}/>)", path, style);
  return !path.empty();
}

bool Viewport::line(Point a, Point b, std::string_view style) {
  const std::vector<Fine> part = clipped({fine_place(a), fine_place(b)});
  if (part.empty()) return false;
  const auto [from, to] = std::ranges::minmax(part);
  svg_.line(static_cast<double>(from[0]), static_cast<double>(from[1]), static_cast<double>(to[0]),
            static_cast<double>(to[1]), style);
  return true;
}

bool Viewport::fill(Points corners, std::string_view style) {
  std::vector<Fine> ring;
  for (const Point p : corners) ring.push_back(fine_place(p));
  return draw(ring, style);
}

/// From a, in steps of angle that grow from very small, so that a vast circle is as true as any.
void Viewport::circle_through(Point a, Point b, Point c, std::string_view style) {
  if (!shows(a)) std::swap(a, shows(b) ? b : c);
  const Fine u{0.0L + b.x - a.x, 0.0L + b.y - a.y};
  const Fine v{0.0L + c.x - a.x, 0.0L + c.y - a.y};
  const long double area = 2 * (u[0] * v[1] - u[1] * v[0]);
  if (area == 0) return;
  const Fine lifts{u[0] * u[0] + u[1] * u[1], v[0] * v[0] + v[1] * v[1]};
  const Fine centre{(v[1] * lifts[0] - u[1] * lifts[1]) / area,
                    (u[0] * lifts[1] - v[0] * lifts[0]) / area};
  const Fine start = fine_place(a);
  const long double speed = std::hypot(centre[0], centre[1]) * std::min(scale_.x, scale_.y);
  const long double step = std::min(0.02L, 3 / speed);
  for (const int way : {1, -1}) {
    std::string path;
    for (int i = 0; i < 2000 && i * step < std::numbers::pi + step; ++i) {
      const long double sine = way * std::sin(i * step);
      const long double versine = 2 * std::pow(std::sin(i * step / 2), 2);
      const Point at{
          static_cast<double>(start[0] + (versine * centre[0] + sine * centre[1]) * scale_.x),
          static_cast<double>(start[1] - (versine * centre[1] - sine * centre[0]) * scale_.y)};
      const bool goes_on = path.ends_with(' ');
      if (frame_.holds(at))
        path += fmt::format("{}{:.1f},{:.1f} ", goes_on ? 'L' : 'M', at.x, at.y);
      if (!frame_.holds(at) && goes_on) path.pop_back();
    }
    if (!path.empty()) svg_.add(R"(<path d="{}" {}/>)", path, style);
  }
}

void Viewport::label(Point at, const std::string& text, std::string_view colour) {
  const Point half{4.2 * static_cast<double>(text_width(text)) + 1, 8};
  std::pair<double, Box> best{Box::infinity, {}};
  for (const double gap : {7, 20, 36}) {
    for (const Point way :
         {Point{1, -1}, {-1, -1}, {1, 1}, {-1, 1}, {0, -1.3}, {0, 1.3}, {1.3, 0}, {-1.3, 0}}) {
      const Point middle = at + Point{way.x * (half.x + gap / 2), way.y * (half.y + gap / 2)};
      const Box room{middle - half, middle + half};
      const auto covered =
          std::ranges::count_if(taken_, [&](const Box& other) { return room.meets(other); });
      const double cost = gap + 100 * static_cast<double>(covered) +
                          (frame_.holds(room.low) && frame_.holds(room.high) ? 0 : 500);
      if (cost < best.first) best = {cost, room};
    }
  }
  const Box& room = taken_.emplace_back(best.second);
  const Point nearest{std::clamp(at.x, room.low.x, room.high.x),
                      std::clamp(at.y, room.low.y, room.high.y)};
  if (squared_length(nearest - at) > 100)
    svg_.line(at.x, at.y, nearest.x, nearest.y, R"(stroke="#23272e" stroke-width=".6")");
  svg_.text(
      room.centre().x, room.high.y - 3, text,
      fmt::format(
          R"(font-size="14" text-anchor="middle" fill="{}" stroke="#fff" stroke-width="3" paint-order="stroke")",
          colour));
}

}  // namespace tinbench::reports
