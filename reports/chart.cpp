#include <algorithm>
#include <cmath>

#include "algorithms/core/point.hpp"
#include "reports/colours.hpp"
#include "reports/scale.hpp"
#include "reports/svg.hpp"
#include "reports/text.hpp"

namespace tinbench::reports {
namespace {

/// Tells apart the series whose colours repeat.
const char* dashes(std::size_t index) { return index >= 10 ? R"( stroke-dasharray="5 3")" : ""; }

void draw_series(Svg& svg, const Series& series, const Scale& x, const Scale& y,
                 std::size_t index) {
  const std::string_view colour = series_colour(index);
  std::string path;
  bool pen_down = false;
  for (std::size_t i = 0; i < series.x.size() && i < series.y.size(); ++i) {
    const bool shown = x.can_show(series.x[i]) && y.can_show(series.y[i]);
    if (shown && pen_down && series.style == "steps")
      path += fmt::format("H{:.1f}", x(series.x[i]));
    if (shown)
      path += fmt::format("{}{:.1f} {:.1f}", pen_down ? 'L' : 'M', x(series.x[i]), y(series.y[i]));
    pen_down = shown;
    if (!shown) continue;
    if (i < series.low.size() && i < series.high.size() && y.can_show(series.low[i]) &&
        y.can_show(series.high[i])) {
      svg.line(x(series.x[i]), y(series.low[i]), x(series.x[i]), y(series.high[i]),
               fmt::format(R"(stroke="{}")", colour));
    }
    if (series.style == "dots" || series.style == "both") {
      svg.circle(x(series.x[i]), y(series.y[i]), series.x.size() > 40 ? 2.2 : 3.8,
                 fmt::format(R"(fill="{}")", colour));
    }
  }
  if (series.style == "dots") return;
  svg.add(R"(<path d="{}" fill="none" stroke="{}" stroke-width="1.7" stroke-linejoin="round"{}/>)",
          path, colour, dashes(index));
}

/// Writes each point's name at the nearest free place, with a leader line if that is not beside it.
void draw_labels(Svg& svg, const Chart& chart, const Scale& x, const Scale& y, const Box& frame) {
  std::vector<Box> taken;
  std::vector<std::pair<Point, std::string>> named;
  for (const Series& series : chart.series) {
    for (std::size_t i = 0; i < std::min({series.x.size(), series.y.size(), series.labels.size()});
         ++i) {
      if (!x.can_show(series.x[i]) || !y.can_show(series.y[i])) continue;
      const Point at{x(series.x[i]), y(series.y[i])};
      taken.push_back({at - Point{4, 4}, at + Point{4, 4}});
      named.emplace_back(at, shorten(series.labels[i], 40));
    }
  }
  const auto overlap = [](const Box& a, const Box& b) {
    return a.low.x < b.high.x && b.low.x < a.high.x && a.low.y < b.high.y && b.low.y < a.high.y;
  };
  for (const auto& [at, name] : named) {
    const Point size{5.9 * static_cast<double>(text_width(name)), 12};
    for (int attempt = 0; attempt < 80; ++attempt) {
      const bool is_left = attempt % 2 == 1;
      const int rows = (attempt / 2 + 1) / 2 * (attempt / 2 % 2 == 0 ? 1 : -1);
      const Point low = at + Point{is_left ? -8 - size.x : 8, 12.0 * rows - 6};
      const Box box{low, low + size};
      if (low.x < frame.low.x || low.y < frame.low.y || box.high.x > frame.high.x ||
          box.high.y > frame.high.y ||
          std::ranges::any_of(taken, [&](const Box& other) { return overlap(box, other); }))
        continue;
      taken.push_back(box);
      if (rows != 0)
        svg.line(at.x, at.y, at.x + (is_left ? -7 : 7), low.y + 6, R"(stroke="#aab0b8")");
      svg.text(is_left ? box.high.x : low.x, low.y + 10, name,
               is_left ? R"(font-size="11" text-anchor="end")" : R"(font-size="11")");
      break;
    }
  }
}

}  // namespace

std::string render(const Chart& chart) {
  constexpr double width = 530;
  constexpr double right = width - 14;
  constexpr double top = 36;
  constexpr double bottom = 300;
  Scale y(chart.log_y, bottom, top);
  y.include(chart.levels);
  for (const Series& series : chart.series) {
    for (const auto* values : {&series.y, &series.low, &series.high}) y.include(*values);
  }
  y.add_margin();
  double left = 70;
  for (const double tick : y.ticks())
    left = std::max(left, 30 + 7.5 * static_cast<double>(tick_label(tick, chart.log_y).size()));
  Scale x(chart.log_x, left, right);
  for (const Series& series : chart.series) x.include(series.x);
  x.add_margin();

  const auto is_long = [](const Series& series) { return series.name.size() > 32; };
  const std::size_t columns = std::ranges::any_of(chart.series, is_long) ? 1 : 2;
  const std::size_t legend_rows =
      chart.series.size() > 1 ? (chart.series.size() + columns - 1) / columns : 0;
  Svg svg(width, bottom + 52 + 18 * static_cast<double>(legend_rows), chart.title);
  svg.heading(chart.title);
  for (const double tick : x.ticks()) {
    svg.line(x(tick), top, x(tick), bottom, R"(stroke="#eceef1")");
    svg.text(x(tick), bottom + 16, tick_label(tick, chart.log_x), R"(text-anchor="middle")");
  }
  for (const double tick : y.ticks()) {
    svg.line(left, y(tick), right, y(tick), R"(stroke="#eceef1")");
    svg.text(left - 6, y(tick) + 4, tick_label(tick, chart.log_y), R"(text-anchor="end")");
  }
  svg.add(R"(<path d="M{} {}V{}H{}" fill="none" stroke="#6b727c"/>)", left, top, bottom, right);
  svg.text((left + right) / 2, bottom + 35, chart.x_label, R"(text-anchor="middle")");
  svg.text(-(top + bottom) / 2, 16, chart.y_label,
           R"x(text-anchor="middle" transform="rotate(-90)")x");
  for (const double level : chart.levels) {
    if (y.can_show(level))
      svg.line(left, y(level), right, y(level), R"(stroke="#6b727c" stroke-dasharray="4 3")");
  }
  for (const double mark : chart.marks) {
    if (x.can_show(mark))
      svg.line(x(mark), top, x(mark), bottom, R"(stroke="#b2222e" stroke-dasharray="4 3")");
  }
  for (std::size_t i = 0; i < chart.series.size(); ++i) {
    draw_series(svg, chart.series[i], x, y, i);
    if (legend_rows == 0) continue;
    const std::size_t row = i / columns;
    const double key_x = i % columns == 0 ? 20 : 275;
    const double key_y = bottom + 56 + 18 * static_cast<double>(row);
    svg.line(key_x, key_y - 4, key_x + 14, key_y - 4,
             fmt::format(R"(stroke="{}" stroke-width="4"{})", series_colour(i), dashes(i)));
    svg.text(key_x + 20, key_y, shorten(chart.series[i].name, 76));
  }
  draw_labels(svg, chart, x, y, {{left, top - 8}, {width, bottom}});
  return svg.finish();
}

}  // namespace tinbench::reports
